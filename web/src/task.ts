// The one task that the page runs at a time: its progress, its cancelling, and its last resort.
import { byId } from "./dom";
import { failureCard } from "./results";

const status = byId("status");
const cancel = byId<HTMLButtonElement>("cancel");
const results = byId("results");
let current = new AbortController();

export function say(text: string): void {
  status.textContent = text;
}

cancel.onclick = () => {
  current.abort();
  say("Cancelled.");
};
addEventListener("keydown", ({ key }) => {
  if (key === "Escape" && !cancel.hidden) cancel.click();
});

/** Ends the task that is running, if any. The work returns its last word, which a screen reader says. */
export async function start(work: (signal: AbortSignal) => Promise<string>): Promise<void> {
  current.abort();
  const own = (current = new AbortController());
  cancel.hidden = false;
  results.ariaBusy = "true";
  try {
    say(await work(own.signal));
  } catch (error) {
    if (!own.signal.aborted) {
      results.append(failureCard({ status: "error", reason: error instanceof Error ? error.message : String(error) }));
      say("Error.");
    }
  }
  if (own === current) {
    if (document.activeElement === cancel) results.focus({ preventScroll: true });
    cancel.hidden = true;
    results.ariaBusy = "false";
  }
}
