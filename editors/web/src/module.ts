// Fetches and compiles the WebAssembly module, once for all workers.

import { messageOf } from "./support";

/** Fails with a sentence for the user. */
export async function compileModule(): Promise<WebAssembly.Module> {
  if (location.protocol === "file:") {
    throw new Error("A browser runs Janus only from a web server. Serve this folder with any file server.");
  }
  try {
    const response = await fetch(MODULE_ADDRESS);
    if (!response.ok) {
      throw new Error(`the server answered ${response.status} for janus.wasm`);
    }
    // Streaming is quicker, but needs a server that knows the type.
    if (response.headers.get("Content-Type") === "application/wasm") {
      return await WebAssembly.compileStreaming(response);
    }
    return await WebAssembly.compile(await response.arrayBuffer());
  } catch (error) {
    const advice =
      error instanceof WebAssembly.CompileError
        ? "It needs Chrome or Edge 123, Firefox 121 or Safari 18.2, or later."
        : "Reload the page to try again.";
    throw new Error(`Janus could not be loaded: ${messageOf(error)}. ${advice}`, { cause: error });
  }
}
