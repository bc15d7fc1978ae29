// Builds two packages: a universal one with the WebAssembly, and one for this platform that also has the binary.
//
//   --only universal   builds no binary
//   --only native      builds no WebAssembly, so the one package has nothing to fall back on
//   --out FOLDER       is where the packages go
//
// JANUS_BIN names a binary, and JANUS_WASM a folder with janus.wasm and glue.js, to use instead of building them.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { createVSIX } from "@vscode/vsce";
import esbuild from "esbuild";

const extension = fileURLToPath(new URL("..", import.meta.url));
const repository = path.join(extension, "..", "..");

const { only, out } = parseArgs({ options: { only: { type: "string" }, out: { type: "string" } } }).values;
if (only !== undefined && only !== "universal" && only !== "native") {
  fail("--only takes `universal` or `native`.");
}
const destination = out === undefined ? extension : fromCaller(out);
const binary = only === "universal" ? undefined : (givenIn("JANUS_BIN") ?? buildBinary());
const wasm = only === "native" ? undefined : (givenIn("JANUS_WASM") ?? buildWebAssembly());

process.chdir(extension);
removeOldPackages();
if (wasm !== undefined) {
  await pack("universal", undefined, wasm);
}
if (binary !== undefined) {
  await pack(platform(), binary, wasm);
}
if (wasm === undefined && only !== "native") {
  const problem = "The WebAssembly could not be built, so there is no universal package";
  if (binary === undefined) {
    fail(`${problem}.`);
  }
  console.warn(`${problem}, and the other has only the binary.`);
}

/**
 * npm runs scripts in the package's folder, and keeps the caller's in INIT_CWD.
 * @param {string} name
 * @returns {string}
 */
function fromCaller(name) {
  return path.resolve(process.env.INIT_CWD ?? "", name);
}

/**
 * @param {string} variable
 * @returns {string | undefined} the path that it names
 */
function givenIn(variable) {
  const name = process.env[variable];
  if (!name) {
    return undefined;
  }
  const file = fromCaller(name);
  return fs.existsSync(file) ? file : fail(`${variable} names ${file}, which does not exist.`);
}

/** @returns {string | undefined} the folder of the module, or nothing if its toolchain cannot be had */
function buildWebAssembly() {
  try {
    execFileSync("bash", ["scripts/build-wasm"], { cwd: repository, stdio: "inherit" });
  } catch {
    return undefined;
  }
  return path.join(repository, "editors", "web", "wasm", "out");
}

/** @returns {string} where cargo put the binary, which depends on the user's configuration */
function buildBinary() {
  const flags = ["build", "--release", "--locked", "--message-format=json-render-diagnostics"];
  let messages;
  try {
    messages = execFileSync("cargo", flags, {
      cwd: repository,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "inherit"],
      maxBuffer: Infinity,
    });
  } catch {
    fail("`cargo build` failed. Install Rust, or name a built binary in JANUS_BIN.");
  }
  const quotedPath = /"executable":("(?:[^"\\]|\\.)*")/.exec(messages)?.[1];
  return quotedPath ? String(JSON.parse(quotedPath)) : fail("cargo built no binary.");
}

/** @returns {void} */
function removeOldPackages() {
  fs.mkdirSync(destination, { recursive: true });
  for (const name of fs.readdirSync(destination)) {
    if (/^janus-.*\.vsix$/.test(name)) {
      fs.rmSync(path.join(destination, name));
    }
  }
}

/**
 * @param {string} target VS Code's name for a platform, or "universal"
 * @param {string | undefined} binary
 * @param {string | undefined} wasm
 * @returns {Promise<void>}
 */
async function pack(target, binary, wasm) {
  for (const folder of ["bin", "dist"]) {
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(folder);
  }
  const bundled = await bundleExtension({ PACKAGE_HAS_BINARY: String(binary !== undefined) });
  if (binary !== undefined) {
    copyBinary(binary);
  }
  if (wasm !== undefined) {
    fs.copyFileSync(path.join(wasm, "janus.wasm"), "dist/janus.wasm");
    bundled.push(...(await bundleWorkers(wasm)));
  }
  copyLicences(bundled);
  const version = /"version": "(.*?)"/.exec(fs.readFileSync("package.json", "utf8"))?.[1] ?? "";
  await createVSIX({
    packagePath: path.join(destination, `janus-${target}-${version}.vsix`),
    target: target === "universal" ? undefined : target,
    dependencies: false,
    allowMissingRepository: true,
    allowUnusedFilesPattern: binary === undefined,
    skipLicense: true,
  });
}

/**
 * @param {string} source
 * @returns {void}
 */
function copyBinary(source) {
  const copy = path.join("bin", process.platform === "win32" ? "janus.exe" : "janus");
  fs.copyFileSync(source, copy);
  fs.chmodSync(copy, 0o755);
}

/**
 * @param {Record<string, string>} define the constants of src/build.d.ts
 * @returns {Promise<string[]>} the source files that went in
 */
async function bundleExtension(define) {
  const pages = ["webview/graph.ts", "webview/graph.css", "webview/story.ts", "webview/story.css"];
  const common = { define, external: ["vscode"], format: /** @type {const} */ ("cjs") };
  return [
    ...(await bundle({ entryPoints: pages })),
    ...(await bundle({ ...common, entryPoints: { extension: "src/extension.ts" }, platform: "node" })),
    ...(await bundle({ ...common, entryPoints: { "extension-browser": "src/extension.ts" } })),
  ];
}

/**
 * @param {string} wasm the folder of the module, whose glue fits no other build of it
 * @returns {Promise<string[]>} the source files that went in
 */
async function bundleWorkers(wasm) {
  /** @type {esbuild.Plugin} */
  const glue = {
    name: "glue",
    setup: (build) =>
      build.onResolve({ filter: /\/glue\.js$/ }, () => ({ path: path.join(wasm, "glue.js") })),
  };
  return [
    ...(await bundle({
      entryPoints: { "worker-node": "src/worker/node.ts" },
      plugins: [glue],
      platform: "node",
    })),
    ...(await bundle({ entryPoints: { "worker-browser": "src/worker/browser.ts" }, plugins: [glue] })),
  ];
}

/**
 * @param {esbuild.BuildOptions} options
 * @returns {Promise<string[]>} the source files that went in
 */
async function bundle(options) {
  const common = { absWorkingDir: extension, outdir: "dist", bundle: true, minify: true, target: "es2022" };
  const { metafile } = await esbuild.build({ ...common, ...options, metafile: true });
  return Object.keys(metafile.inputs);
}

/**
 * @param {string[]} bundledFiles
 * @returns {void}
 */
function copyLicences(bundledFiles) {
  for (const name of ["LICENSE-MIT", "LICENSE-APACHE"]) {
    fs.copyFileSync(path.join(repository, name), name);
  }
  const packages = new Set(
    bundledFiles.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
  );
  const notices = [...packages].sort().map((folder) => {
    const licence =
      fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name)) ?? fail(`${folder} has no licence.`);
    return `${path.basename(folder)}\n\n${fs.readFileSync(path.join(folder, licence), "utf8")}`;
  });
  fs.writeFileSync("LICENSE-BUNDLED-NPM-PACKAGES", notices.join("\n\n"));
}

/** @returns {string} VS Code's name for this platform */
function platform() {
  const system =
    process.platform === "linux" && fs.existsSync("/etc/alpine-release") ? "alpine" : process.platform;
  return `${system}-${process.arch === "arm" ? "armhf" : process.arch}`;
}

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(1);
}
