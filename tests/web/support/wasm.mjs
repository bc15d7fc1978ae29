// The WebAssembly module in Node, through the binding that the page uses.

import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { importSource, WEB } from "./project.mjs";

const { Janus } = await importSource("wasm/binding.ts");
const module = await WebAssembly.compile(readFileSync(join(WEB, "wasm/out/janus.wasm")));

/** `files` maps paths to bytes. `changes` replaces members of the host. */
export function loadJanus(files = new Map(), changes = {}) {
  return Janus.load(module, {
    now: () => performance.now(),
    schedule: (task, delay) => (delay === 0 ? setImmediate(task) : setTimeout(task, delay)),
    locate: (_folder, path) => ({ name: basename(path), path, uri: path, identity: path }),
    read(path) {
      if (!files.has(path)) {
        throw new Error("there is no such file");
      }
      return files.get(path);
    },
    trapped(reason) {
      throw new Error(`the module has trapped: ${reason}`);
    },
    ...changes,
  });
}

/** The client's end of either protocol. `start` is given a client and returns a connection. */
export class Peer {
  received = [];
  #waiting = [];
  #count = 0;

  constructor(start) {
    this.connection = start({
      receive: (text) => {
        this.received.push({ ...JSON.parse(text), text });
        this.#waiting.splice(0).forEach((wake) => wake());
      },
    });
  }

  /** Waits for a message that `isWanted`, and takes it out of `received`. */
  async take(isWanted) {
    while (!this.received.some(isWanted)) {
      await new Promise((wake) => this.#waiting.push(wake));
    }
    return this.received.splice(this.received.findIndex(isWanted), 1)[0];
  }

  askAdapter(command, args = {}) {
    const seq = ++this.#count;
    this.connection.send(JSON.stringify({ seq, type: "request", command, arguments: args }));
    return this.take((message) => message.request_seq === seq);
  }

  askServer(method, params) {
    const id = ++this.#count;
    this.connection.send(JSON.stringify({ jsonrpc: "2.0", id, method, params }));
    return this.take((message) => message.id === id && !message.method);
  }

  tellServer(method, params) {
    this.connection.send(JSON.stringify({ jsonrpc: "2.0", method, params }));
  }

  /** Gives the response to `launch`. */
  async launch(args) {
    await this.askAdapter("initialize", { adapterID: "janus" });
    const response = await this.askAdapter("launch", args);
    await this.askAdapter("configurationDone");
    return response;
  }

  async stop() {
    return (await this.take(({ event }) => event === "stopped")).body;
  }

  /** Starts a language server on one document, and gives its first diagnostics. */
  async open(uri, text) {
    await this.askServer("initialize", { capabilities: {} });
    this.tellServer("initialized", {});
    this.tellServer("textDocument/didOpen", { textDocument: { uri, text, languageId: "janus", version: 1 } });
    return (await this.take(({ method }) => method === "textDocument/publishDiagnostics")).params.diagnostics;
  }
}
