// Chromium on the built page, which a small server on loopback serves from a subfolder.
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const dist = join(root, "web/dist");
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

export async function launch() {
  const server = createServer(async (request, response) => {
    const name = request.url.replace(/^\/some\/folder\//, "") || "index.html";
    const content = await readFile(join(dist, name)).catch(() => null);
    response.writeHead(content ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" });
    response.end(content);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
  const browser = await chromium.launch({ executablePath });
  const home = `http://127.0.0.1:${server.address().port}/some/folder/`;

  /** A new page, with lists of the addresses that it asks for and of its faults. */
  async function open({ url = home, ...options } = {}) {
    const page = await browser.newPage(options);
    const [requests, faults] = [[], []];
    page.on("request", (request) => requests.push(request.url()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    await page.goto(url);
    return { page, requests, faults };
  }
  return { home, open, close: () => browser.close().then(() => server.close()) };
}

export async function finished(page) {
  await page.locator("#results[aria-busy=false]").waitFor({ state: "attached", timeout: 120_000 });
  return page.locator("#status").textContent();
}

export async function solve(page, text) {
  await page.fill("#input", text);
  await page.getByRole("button", { name: "Solve", exact: true }).click();
  return finished(page);
}
