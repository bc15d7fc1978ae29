// `janus dap` as a process, with the same face as a session of the WebAssembly module.

import { spawn } from "node:child_process";
import { BINARY } from "./project.mjs";

export function startNativeAdapter(client) {
  const child = spawn(BINARY, ["dap"], { stdio: ["pipe", "pipe", "inherit"] });
  let unread = Buffer.alloc(0);
  child.stdout.on("data", (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (;;) {
      const header = /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString("latin1", 0, 40));
      const end = header ? header[0].length + Number(header[1]) : Infinity;
      if (unread.length < end) {
        return;
      }
      client.receive(unread.toString("utf8", header[0].length, end));
      unread = unread.subarray(end);
    }
  });
  return {
    send: (text) => child.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`),
    close: () => child.stdin.end(),
  };
}
