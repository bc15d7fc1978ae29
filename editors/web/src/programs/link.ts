// Links. docs/playground.md gives the format; a link that was once made must open in every later version.

import type { Destination, RunChoice, StoreEdit } from "../debug/choice";
import { fromBase64, isRecord, toBase64 } from "../support";

export interface Link {
  text: string;
  name?: string;
  choice: RunChoice;
  destination?: Destination;
}

const VERSION = 1;
/** A longer program is compressed, since mail and chat programs cut long links. */
const LONGEST_PLAIN_PROGRAM = 1000;
/** That of a file. */
const MOST_BYTES = 16 << 20;
/** Only these part the fields, so a program whose `&&` was left unescaped still opens. */
const FIELD = /(?:^|&)(v|program|z|name|entry|backward|values|input|store|edits|step)=/;

/** The part after `#`. */
export async function writeLink({ text, name, choice, destination }: Link): Promise<string> {
  const hasValues = Object.keys(choice.values ?? {}).length > 0;
  const isShort = escape(text).length <= LONGEST_PLAIN_PROGRAM;
  const fields = {
    [isShort ? "program" : "z"]: isShort ? text : await compress(text),
    name,
    entry: choice.entry,
    backward: choice.backward ? "1" : undefined,
    values: hasValues ? JSON.stringify(choice.values) : undefined,
    input: choice.input,
    store: choice.store,
    edits: destination?.edits.length ? JSON.stringify(destination.edits) : undefined,
    step: destination?.step.toString(),
    v: String(VERSION),
  };
  return Object.entries(fields)
    .flatMap(([key, value]) => (value === undefined ? [] : [`${key}=${escape(value)}`]))
    .join("&");
}

/** Nothing if the part after `#` holds no program. It fails with a clause that says what is wrong. */
export async function readLink(fragment: string): Promise<Link | undefined> {
  const fields = new Map<string, string>();
  const [, ...pieces] = fragment.split(FIELD);
  for (let index = 0; index < pieces.length; index += 2) {
    fields.set(pieces[index] ?? "", unescape(pieces[index + 1] ?? ""));
  }
  if (Number(fields.get("v")) > VERSION) {
    throw new Error("it was made by a later version of the playground");
  }
  const compressed = fields.get("z");
  const text = compressed === undefined ? fields.get("program") : await decompress(compressed);
  if (text === undefined) {
    return undefined;
  }
  const given = {
    entry: fields.get("entry"),
    backward: fields.get("backward") === "1" || undefined,
    values: readJson(fields, "values", isValues),
    input: fields.get("input"),
    store: fields.get("store"),
  };
  const choice = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  return { text, name: fields.get("name"), choice, destination: readDestination(fields) };
}

function readDestination(fields: Map<string, string>): Destination | undefined {
  const step = fields.get("step");
  if (step === undefined) {
    return undefined;
  }
  if (!/^-?\d{1,15}$/.test(step)) {
    throw new Error("its `step` is not a whole number");
  }
  return { step: Number(step), edits: readJson(fields, "edits", isEdits) ?? [] };
}

function readJson<Value>(
  fields: Map<string, string>,
  key: string,
  isValid: (value: unknown) => value is Value,
): Value | undefined {
  const text = fields.get(key);
  if (text === undefined) {
    return undefined;
  }
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    value = undefined;
  }
  if (!isValid(value)) {
    throw new Error(`its \`${key}\` field is damaged`);
  }
  return value;
}

function isValues(value: unknown): value is Record<string, string> {
  return isRecord(value) && Object.values(value).every((each) => typeof each === "string");
}

function isEdits(value: unknown): value is StoreEdit[] {
  const isEdit = (edit: unknown): boolean =>
    isRecord(edit) &&
    Number.isSafeInteger(edit.step) &&
    (edit.frame === undefined || Number.isSafeInteger(edit.frame)) &&
    typeof edit.command === "string" &&
    edit.command.startsWith("set");
  return Array.isArray(value) && value.every(isEdit);
}

/** Brackets and quotes are escaped too, or they would end a link in Markdown and in mail. */
function escape(text: string): string {
  const wellFormed = new TextDecoder("utf-8", { ignoreBOM: true }).decode(new TextEncoder().encode(text));
  return encodeURIComponent(wellFormed).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** A `+` is a plus, and a `%` that escapes nothing is Janus's remainder. */
function unescape(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    const bytes = escapes
      .slice(1)
      .split("%")
      .map((digits) => parseInt(digits, 16));
    return new TextDecoder().decode(Uint8Array.from(bytes));
  });
}

async function compress(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  return toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function decompress(field: string): Promise<string> {
  const chunks = [];
  let length = 0;
  try {
    const bytes = fromBase64(field.replaceAll("-", "+").replaceAll("_", "/"));
    const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
    for (let part = await reader.read(); !part.done && length <= MOST_BYTES; part = await reader.read()) {
      chunks.push(part.value);
      length += part.value.length;
    }
  } catch {
    throw new Error("its program is damaged, perhaps because the link was cut short");
  }
  if (length > MOST_BYTES) {
    throw new Error(`its program is larger than the limit of ${MOST_BYTES >> 20} MiB`);
  }
  return new Blob(chunks).text();
}
