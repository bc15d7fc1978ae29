// Builds the .vsix for this platform, with the `janus` binary inside.
// JANUS_BIN names a binary to use; without it, cargo builds one.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { createVSIX } from "@vscode/vsce";
import esbuild from "esbuild";

const extension = fileURLToPath(new URL("..", import.meta.url));
const repository = path.join(extension, "..", "..");

// npm runs scripts in the package's folder, and keeps the caller's in INIT_CWD.
const binary = process.env.JANUS_BIN
  ? path.resolve(process.env.INIT_CWD ?? "", process.env.JANUS_BIN)
  : buildBinary();
if (!fs.existsSync(binary)) {
  fail(`JANUS_BIN names ${binary}, which does not exist.`);
}
process.chdir(extension);
removeOldOutput();
copyBinary(binary);
copyLicences(await bundle());
await createVSIX({
  target: platform(),
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});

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
function removeOldOutput() {
  for (const name of fs.readdirSync(".")) {
    if (name === "bin" || name === "dist" || name.endsWith(".vsix")) {
      fs.rmSync(name, { recursive: true });
    }
  }
}

/**
 * @param {string} source
 * @returns {void}
 */
function copyBinary(source) {
  const copy = path.join("bin", process.platform === "win32" ? "janus.exe" : "janus");
  fs.mkdirSync("bin");
  fs.copyFileSync(source, copy);
  fs.chmodSync(copy, 0o755);
}

/** @returns {Promise<string[]>} the source files that went into the extension's bundle */
async function bundle() {
  const common = { absWorkingDir: extension, outdir: "dist", bundle: true, minify: true, target: "es2022" };
  await esbuild.build({
    ...common,
    entryPoints: ["webview/graph.ts", "webview/graph.css", "webview/story.ts", "webview/story.css"],
  });
  const { metafile } = await esbuild.build({
    ...common,
    entryPoints: ["src/extension.ts"],
    platform: "node",
    external: ["vscode"],
    metafile: true,
  });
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
