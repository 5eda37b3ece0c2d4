// What the user asks: in the form, and in a link. A browser sends nothing after the `#` to the host.
import { byId, make } from "./dom";

export interface Question {
  text: string;
  format: string;
  field: string;
  /** The variable of a gradient. If it is empty, the text is an identity or a matrix. */
  by: string;
}

const FORMATS = `identity native latex csv json matrix-market sms sdpa triplets edges gap julia macaulay2 maple mathematica
  matlab maxima numpy pari sage singular sympy`.split(/\s+/);

const input = byId<HTMLTextAreaElement>("input");
const format = byId<HTMLSelectElement>("format");
const field = byId<HTMLInputElement>("field");
const by = byId<HTMLInputElement>("by");
format.append(...FORMATS.map((name) => make("option", {}, name)));

export function fromForm(): Question {
  return { text: input.value, format: format.value, field: field.value, by: by.value.trim() };
}

export function fillForm(question: Question): void {
  [input.value, field.value, by.value] = [question.text, question.field, question.by];
  format.value = FORMATS.includes(question.format) ? question.format : "";
}

export function toLink(question: Question): string {
  const given = Object.entries({ ...question }).filter(([, value]) => value !== "");
  return new URL(`#${new URLSearchParams(given).toString()}`, location.href).href;
}

export function fromLink(): Question | null {
  const keys = new URLSearchParams(location.hash.slice(1));
  const text = keys.get("text");
  const optional = (key: string): string => keys.get(key) ?? "";
  return text === null ? null : { text, format: optional("format"), field: optional("field"), by: optional("by") };
}

/** Selects one character of the input, and returns its line. Both numbers count from 1. */
export function pointAt(line: number, column: number): string {
  const lines = input.value.split("\n");
  const text = lines[line - 1] ?? "";
  const lineStart = lines.slice(0, line - 1).reduce((sum, earlier) => sum + earlier.length + 1, 0);
  const after = (count: number): number => lineStart + [...text].slice(0, count).join("").length;
  input.focus({ preventScroll: true });
  input.setSelectionRange(after(column - 1), after(column));
  return text;
}
