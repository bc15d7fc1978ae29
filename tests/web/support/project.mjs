// Where things are, and the playground's own packages and modules, for tests that run in Node.

import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const WEB = join(ROOT, "editors/web");
export const BINARY = process.env.JANUS_BIN ?? join(ROOT, "target/release/janus");

export const requirePackage = createRequire(join(WEB, "package.json"));

/** Imports a TypeScript module, given by its path in editors/web. */
export async function importSource(path) {
  const { outputFiles } = await requirePackage("esbuild").build({
    entryPoints: [join(WEB, path)],
    bundle: true,
    format: "esm",
    write: false,
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].text).toString("base64")}`);
}
