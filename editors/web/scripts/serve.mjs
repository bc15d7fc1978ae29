// Serves dist on loopback, and prints the address. Usage: node scripts/serve.mjs [PORT]

import { readdir, readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";

const DIST = new URL("../dist/", import.meta.url);
/** A browser keeps programs by address, so the port should be the same each time. */
const USUAL_PORT = 8642;
const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
};

async function answer(request, response) {
  const name = request.url.split("?")[0].slice(1) || "index.html";
  if ((await readdir(DIST)).includes(name)) {
    const contents = await readFile(new URL(name, DIST));
    response
      .writeHead(200, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream" })
      .end(contents);
  } else {
    response.writeHead(404).end("Not found\n");
  }
}

const server = createServer((request, response) => {
  answer(request, response).catch(() => response.writeHead(503).end("Run `npm run build` first.\n"));
});
server.on("listening", () =>
  console.log(`The playground is at http://127.0.0.1:${server.address().port}/ (Ctrl+C ends it)`),
);
server.once("error", (error) => {
  if (error.code !== "EADDRINUSE") {
    throw error;
  }
  server.listen(0, "127.0.0.1");
});
server.listen(Number(process.argv[2] ?? USUAL_PORT), "127.0.0.1");
