// Writes the playground into dist. With --page-only, the WebAssembly module is taken as it was last built.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// The first browsers with tail calls in WebAssembly, or with the CSS that the page uses.
const target = ["chrome123", "firefox121", "safari18.2"];
// esbuild keeps the folder in which it was loaded, unless it is told another.
const options = { absWorkingDir: process.cwd(), bundle: true, minify: true, target, logLevel: "warning" };

/** A name for these bytes, so that a browser never mixes files of two builds. */
function fingerprint(file) {
  return createHash("sha256").update(readFileSync(file)).digest("hex").slice(0, 10);
}

/** Sum3 first; then each program in the extended dialect before its twins in the older ones. */
function examples() {
  const rank = (name) => (name === "sum3.janus" ? 0 : name.endsWith(".ja") ? 1 : 2);
  const names = readdirSync("../../examples").filter((name) => /\.(ja|janus)$/.test(name));
  names.sort((one, other) => rank(one) - rank(other) || one.localeCompare(other, "en"));
  return names.map((name) => ({ name, text: readFileSync(`../../examples/${name}`, "utf8") }));
}

/** The project's licences, and those of the packages that the page is made of. */
function licences(inputs) {
  const folders = inputs.flatMap((input) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.replace("node_modules/", "")}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
  });
  const own = ["MIT", "APACHE"].map((name) => readFileSync(`../../LICENSE-${name}`, "utf8"));
  return ["The Janus playground is under either of the next two licences.", ...own, ...notices].join(
    "\n\n----\n\n",
  );
}

if (!process.argv.includes("--page-only")) {
  execFileSync("bash", ["../../scripts/build-wasm"], { stdio: "inherit" });
}
rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
copyFileSync("wasm/out/janus.wasm", "dist/janus.wasm");

const worker = await build({ ...options, entryPoints: ["worker/worker.ts"], write: false });
const page = await build({
  ...options,
  entryPoints: ["src/main.ts"],
  outfile: "dist/playground.js",
  metafile: true,
  define: {
    EXAMPLES: JSON.stringify(examples()),
    WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text),
    MODULE_ADDRESS: JSON.stringify(`janus.wasm?${fingerprint("dist/janus.wasm")}`),
  },
});
await build({ ...options, entryPoints: ["src/styles/playground.css"], outfile: "dist/playground.css" });

const index = readFileSync("index.html", "utf8").replace(
  /"(playground\.(?:js|css))"/g,
  (_, name) => `"${name}?${fingerprint(`dist/${name}`)}"`,
);
// A browser shows an SVG file only if the server names its type, so the icon goes into the page.
const icon = `data:image/svg+xml,${encodeURIComponent(readFileSync("icon.svg", "utf8").trim())}`;
writeFileSync("dist/index.html", index.replaceAll("icon.svg", icon));
writeFileSync("dist/licences.txt", licences(Object.keys(page.metafile.inputs)));
