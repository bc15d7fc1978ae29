// Measures the playground: its size, the time until it is ready, and its speed against JANUS_BIN.
// docs/performance.md has the method.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { LAPTOP, Site } from "./support/page.mjs";
import { BINARY, ROOT, WEB } from "./support/project.mjs";

const ROUNDS = 5;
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

/** From the press of Continue until the page says that the run has ended. */
async function timeInPage(playground) {
  await playground.press("Restart");
  await playground.shows("#status", /At the start/);
  return playground.button("Continue").evaluate((button) => {
    const status = document.getElementById("status");
    const start = performance.now();
    button.click();
    return new Promise((resolve) => {
      const check = () => status.textContent === "At the end" && resolve(performance.now() - start);
      new MutationObserver(check).observe(status, { childList: true });
    });
  });
}

async function reportSpeed(playground, name, size) {
  const text = readFileSync(join(ROOT, `benches/ratios/programs/${name}.ja`), "utf8").replaceAll(
    "SIZE",
    size,
  );
  await playground.openProgram(text);
  let [native, web, steps] = [Infinity, Infinity, 0];
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    ({ steps } = JSON.parse(execFileSync(BINARY, ["run", "--json", "-"], { input: text })));
    native = Math.min(native, performance.now() - start);
    web = Math.min(web, await timeInPage(playground));
  }
  assert.ok(steps > 0);
  await playground.atStep(steps);
  const perStep = (milliseconds) => ((milliseconds * 1e6) / steps).toFixed(1);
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
    await site.withVisitor(LAPTOP, (playground) => reportSpeed(playground, name, size));
  }
} finally {
  await site.close();
}
