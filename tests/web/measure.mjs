// Measures the playground: its size, the time until it is ready, and its speed against JANUS_BIN.
// docs/performance.md has the method.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { LAPTOP, Site } from "./support/page.mjs";
import { BINARY, ROOT, WEB } from "./support/project.mjs";

const ROUNDS = 3;
/** The sizes that `cargo bench` uses. */
const WORKLOADS = { branches: 30_000_000, arrays: 60_000, recursion: 44 };

function reportSize() {
  const files = readdirSync(join(WEB, "dist")).map((name) => readFileSync(join(WEB, "dist", name)));
  const megabytes = (buffers) => (buffers.reduce((sum, { length }) => sum + length, 0) / 1e6).toFixed(2);
  console.log(
    `Size: ${megabytes(files)} MB, and ${megabytes(files.map((file) => gzipSync(file)))} MB with gzip`,
  );
}

/** In a new profile each time, so that nothing is cached. */
async function reportStart(site) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    await site.withVisitor(LAPTOP, async ({ page, address }) => {
      await page.goto(address, { waitUntil: "commit" });
      const ready = await page.waitForFunction(() => {
        const parts = [".janus-timeline-step", ".hint", ".token-keyword", ".block.next", ".variable"];
        return parts.every((part) => document.querySelector(part)?.checkVisibility()) && performance.now();
      });
      times.push(Math.round(await ready.jsonValue()));
    });
  }
  console.log(`Ready after ${times.sort((a, b) => a - b).join(", ")} ms`);
}

/** Processor time, unlike that of the clock, hardly depends on what else the machine is doing. */
async function pageSeconds(site) {
  const session = await site.browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  await session.detach();
  return processInfo.filter(({ type }) => type === "renderer").reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

/** From the press of Continue until the page says that the run has ended. */
async function timeInPage(site, playground) {
  await playground.press("Restart");
  await playground.shows("#status", /At the start/);
  await playground.atStep(0);
  const before = await pageSeconds(site);
  await playground.button("Continue").evaluate((button) => {
    const status = document.getElementById("status");
    button.click();
    return new Promise((resolve) => {
      const check = () => status.textContent === "At the end" && resolve();
      new MutationObserver(check).observe(status, { childList: true });
    });
  });
  return (await pageSeconds(site)) - before;
}

function timeNatively(text) {
  const script = 'TIMEFORMAT="%U %S"; time "$0" run --json -';
  const { status, stdout, stderr } = spawnSync("bash", ["-c", script, BINARY], {
    input: text,
    encoding: "utf8",
  });
  assert.equal(status, 0, stderr);
  const [user, system] = stderr.trim().split(" ").map(Number);
  return { seconds: user + system, steps: JSON.parse(stdout).steps };
}

async function reportSpeed(site, playground, name, size) {
  const text = readFileSync(join(ROOT, `benches/ratios/programs/${name}.ja`), "utf8").replaceAll(
    "SIZE",
    size,
  );
  await playground.openProgram(text);
  let [native, web, steps] = [Infinity, Infinity, 0];
  for (let round = 0; round < ROUNDS; round++) {
    const run = timeNatively(text);
    steps = run.steps;
    native = Math.min(native, run.seconds);
    web = Math.min(web, await timeInPage(site, playground));
  }
  await playground.atStep(steps);
  const perStep = (seconds) => ((seconds * 1e9) / steps).toFixed(1);
  console.log(`| ${name} | ${perStep(web)} | ${perStep(native)} | ${(web / native).toFixed(1)} |`);
}

reportSize();
const site = await Site.start();
try {
  await reportStart(site);
  console.log(
    `Chromium ${site.browser.version()}\n| Program | ns a step in the page | Natively | Ratio |\n|---|---|---|---|`,
  );
  for (const [name, size] of Object.entries(WORKLOADS)) {
    await site.withVisitor(LAPTOP, (playground) => reportSpeed(site, playground, name, size));
  }
} finally {
  await site.close();
}
