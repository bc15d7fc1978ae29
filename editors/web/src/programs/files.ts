// Opening and saving files, in whatever encoding they have.

import { Janus } from "../../wasm/binding";
import { download } from "../dom";
import { tell } from "../notices";
import { fromBase64, toBase64 } from "../support";
import type { Program } from "./shelf";

/** One byte more than the limit is enough for the module to refuse a file. */
const MOST_BYTES = (16 << 20) + 1;

/** An instance for one file, so that its memory is given back. It starts no session, and so needs no host. */
function loadCodec(module: WebAssembly.Module): Promise<Janus> {
  const unused = (): never => {
    throw new Error("only a session has a host");
  };
  return Janus.load(module, { now: unused, schedule: unused, locate: unused, read: unused, trapped: unused });
}

export async function readProgram(module: WebAssembly.Module, file: File): Promise<Program> {
  const bytes = new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer());
  const text = (await loadCodec(module)).decode(file.name, bytes).replace(/\r\n?/g, "\n");
  const plain = new TextEncoder().encode(text);
  const isPlain = plain.length === bytes.length && plain.every((byte, index) => byte === bytes[index]);
  return { name: file.name, text, original: isPlain ? undefined : toBase64(bytes) };
}

export async function saveProgram(
  module: WebAssembly.Module,
  { name, text, original }: Program,
): Promise<void> {
  if (original === undefined) {
    download(name, text);
    return;
  }
  const [codec, bytes] = [await loadCodec(module), fromBase64(original)];
  const lineEnd = /\r\n?|\n/.exec(codec.decode(name, bytes))?.[0] ?? "\n";
  const withLineEnds = text.replaceAll("\n", lineEnd);
  const encoded = codec.encode(bytes, withLineEnds);
  if (!encoded) {
    tell(`${name} is saved as UTF-8, since its own encoding cannot hold this text.`);
  }
  download(name, encoded ? new Uint8Array(encoded) : withLineEnds);
}
