// Starts VS Code on loopback, in an empty profile with the packaged extension, and opens it in Chromium.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {{page: Page, folder: string, extension: string, stop: () => Promise<void>}} CodeServer */
/** @typedef {"platform" | "universal" | "browser"} Edition */

/** Which package is tested. "browser" is the universal one in the web extension host. */
export const EDITION = process.env.VSCODE_EDITION ?? "platform";
if (!["platform", "universal", "browser"].includes(EDITION)) {
  throw new Error("VSCODE_EDITION must be platform, universal or browser.");
}

const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
/** Only a failing test waits this long. */
export const PATIENCE_MS = 45_000;

/** A user's first visit has the default settings, so these only keep VS Code offline and make it the desktop's. */
const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "workbench.enableExperiments": false,
  "json.schemaDownload.enable": false,
  "remote.autoForwardPorts": false,
  "files.autoSave": "off",
  "workbench.colorTheme": "Default Dark Modern",
};
const IN_BROWSER = { "remote.extensionKind": { "janus-lang.janus": ["web"] } };
const LAPTOP_SCREEN = { width: 1366, height: 768 };

/**
 * The workspace is a copy of the examples.
 * @param {Edition} [edition]
 * @returns {Promise<CodeServer>}
 */
export async function startCodeServer(edition = EDITION) {
  const installation = process.env.CODE_SERVER_DIR;
  if (!installation) {
    throw new Error("Set CODE_SERVER_DIR to a folder made by scripts/install-code-server.sh.");
  }
  const { chromium } = createRequire(path.resolve(installation, "package.json"))("playwright-core");
  const [vsix, executablePath] = [findPackage(edition), findChromium()];

  const home = fs.mkdtempSync(path.join(os.tmpdir(), "janus-vscode-"));
  const [folder, profile] = [path.join(home, "examples"), path.join(home, "profile")];
  fs.cpSync(path.join(REPOSITORY, "examples"), folder, { recursive: true });
  fs.mkdirSync(path.join(folder, ".vscode"));
  fs.writeFileSync(path.join(folder, ".vscode", "settings.json"), "{}");
  fs.mkdirSync(path.join(profile, "User"), { recursive: true });
  const settings = edition === "browser" ? { ...SETTINGS, ...IN_BROWSER } : SETTINGS;
  fs.writeFileSync(path.join(profile, "User", "settings.json"), JSON.stringify(settings));

  const launcher = path.resolve(installation, "code-server");
  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: "{}" };
  const common = ["--user-data-dir", profile, "--disable-telemetry", "--disable-update-check"];
  execFileSync(launcher, [...common, "--install-extension", vsix], { env });
  const installed = fs.readdirSync(path.join(profile, "extensions")).find((name) => name.startsWith("janus"));
  const extension = path.join(profile, "extensions", installed);
  const serving = [
    "--bind-addr",
    "127.0.0.1:0",
    "--auth",
    "none",
    "--disable-proxy",
    "--disable-workspace-trust",
  ];
  // In a process group of its own, which ends with the extension host and all that it started.
  const server = spawn(launcher, [...common, ...serving], { env, detached: true });
  const exited = once(server, "exit");
  const killServer = () =>
    server.exitCode === null && server.signalCode === null && process.kill(-server.pid, "SIGKILL");
  process.once("exit", killServer);

  let browser;
  const stop = async () => {
    await browser?.close();
    killServer();
    await exited;
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    const address = await addressOf(server);
    browser = await chromium.launch({
      executablePath,
      args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    const page = await browser.newPage({ viewport: LAPTOP_SCREEN });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${address}/?folder=${encodeURIComponent(folder)}`);
    await page.getByRole("treeitem", { name: "fib.ja" }).waitFor();
    // The welcome page opens late, and would cover what a test has opened.
    await page.locator(".gettingStartedContainer").waitFor();
    return { page, folder, extension, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/**
 * @param {Edition} edition
 * @returns {string}
 */
function findPackage(edition) {
  const folder = path.join(REPOSITORY, "editors", "vscode");
  const pattern = edition === "platform" ? /^janus-(?!universal).*\.vsix$/ : /^janus-universal-.*\.vsix$/;
  const name = fs.readdirSync(folder).find((file) => pattern.test(file));
  if (!name) {
    throw new Error(`There is no ${edition} package. Run "npm run package" in editors/vscode.`);
  }
  return path.join(folder, name);
}

/** @returns {string} */
function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const found =
    process.env.CHROMIUM ??
    names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(fs.existsSync);
  if (!found) {
    throw new Error("Chromium is not on PATH. Install it, or name it in CHROMIUM.");
  }
  return found;
}

/**
 * @param {import("node:child_process").ChildProcessWithoutNullStreams} server
 * @returns {Promise<string>}
 */
function addressOf(server) {
  return new Promise((resolve, reject) => {
    let log = "";
    const giveUp = () => reject(new Error(`code-server did not start:\n${log}`));
    for (const stream of [server.stdout, server.stderr]) {
      stream.on("data", (text) => {
        log += text;
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log)?.[1];
        if (address) {
          resolve(address);
        }
      });
    }
    server.once("exit", giveUp);
    setTimeout(giveUp, PATIENCE_MS).unref();
  });
}
