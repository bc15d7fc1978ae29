import { fileURLToPath } from "node:url";
import esbuild from "esbuild";

/**
 * Node 20 cannot import TypeScript itself.
 * @param {string} file
 * @returns {Promise<unknown>}
 */
export async function load(file) {
  const entryPoints = [fileURLToPath(new URL(file, import.meta.url))];
  const built = await esbuild.build({
    entryPoints,
    bundle: true,
    platform: "node",
    format: "esm",
    write: false,
  });
  return import(`data:text/javascript,${encodeURIComponent(built.outputFiles[0]?.text ?? "")}`);
}
