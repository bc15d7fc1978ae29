// Runs a file there and back in WebAssembly and natively, and compares all that the two adapters say.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { startNativeAdapter } from "./native.mjs";
import { loadJanus, Peer } from "./wasm.mjs";

const files = new Map();
const janus = await loadJanus(files);

async function account(start, launch, steps) {
  const adapter = new Peer(start);
  try {
    const { success, message } = await adapter.launch({ ...launch, stopOnEntry: true });
    if (!success) {
      return { refusal: message };
    }
    await adapter.stop();
    const stops = [];
    for (const step of [launch.backward ? -steps : steps, 0]) {
      await adapter.askAdapter("janus/goto", { step });
      const { reason, text } = await adapter.stop();
      // As text, since a store's integers may be of any length.
      const response = await adapter.askAdapter("janus/configuration");
      stops.push({
        reason,
        text,
        step: response.body.step,
        configuration: response.text.split('"body":')[1],
      });
    }
    const printed = adapter.received.filter(({ body }) => body?.category === "stdout");
    return { stops, output: printed.map(({ body }) => body.output).join("") };
  } finally {
    adapter.connection.close();
  }
}

/** The run is cut off after `steps`. Gives where it turned round, or nothing if both refused to start it. */
export async function compareRuns(launch, steps) {
  files.set(launch.program, readFileSync(launch.program));
  const [native, wasm] = await Promise.all([
    account(startNativeAdapter, launch, steps),
    account((client) => janus.startAdapter(client), launch, steps),
  ]);
  assert.deepEqual(wasm, native);
  return wasm.stops?.[0];
}
