// The built playground in Chromium, served from a subfolder by a server that sets no header.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { requirePackage, WEB } from "./project.mjs";

const FOLDER = "/courses/week 3/janus/";
const PATIENCE_MILLISECONDS = 30_000;

export const LAPTOP = { viewport: { width: 1366, height: 768 } };
export const TABLET = { viewport: { width: 768, height: 1024 }, hasTouch: true, isMobile: true };

export class Site {
  static async start() {
    const server = createServer((request, response) => {
      const path = decodeURIComponent(request.url.split("?")[0]);
      const name = path.startsWith(FOLDER) ? path.slice(FOLDER.length) || "index.html" : "missing";
      readFile(join(WEB, "dist", name)).then(
        (contents) => response.end(contents),
        () => response.writeHead(404).end(),
      );
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim();
    return new Site(server, await requirePackage("playwright-core").chromium.launch({ executablePath }));
  }

  constructor(server, browser) {
    this.server = server;
    this.browser = browser;
    this.address = `http://127.0.0.1:${server.address().port}${encodeURI(FOLDER)}`;
  }

  /** Runs `visit` in a new profile. An uncaught error fails it, and so does a request outside the folder. */
  async withVisitor(options, visit) {
    const context = await this.browser.newContext(options);
    const faults = [];
    context.setDefaultTimeout(PATIENCE_MILLISECONDS);
    context.on("weberror", (error) => faults.push(String(error.error().stack)));
    context.on("request", (request) => {
      if (!request.url().startsWith(this.address) && !/^(blob|data):/.test(request.url())) {
        faults.push(`a request for ${request.url()}`);
      }
    });
    try {
      await visit(new Playground(await context.newPage(), this.address));
    } finally {
      await context.close();
      assert.deepEqual(faults, []);
    }
  }

  async close() {
    await this.browser.close();
    this.server.close();
  }
}

export class Playground {
  constructor(page, address) {
    this.page = page;
    this.address = address;
  }

  /** Loads the page anew, and waits until its buttons are there. */
  async open(fragment = "") {
    await this.page.goto("about:blank");
    await this.page.goto(this.address + fragment);
    await this.button("Continue").waitFor();
  }

  openProgram(text, fields = "") {
    return this.open(`#program=${encodeURIComponent(text)}${fields}`);
  }

  choose(name) {
    return this.page.locator("#programs").selectOption({ label: name });
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  async press(...names) {
    for (const name of names) {
      await this.button(name).click();
    }
  }

  /** Presses a button that shows when the pointer is on its row. */
  async pressInRow(name) {
    await this.page
      .locator(".row", { has: this.button(name) })
      .first()
      .hover();
    await this.button(name).first().click();
  }

  /** `row` counts the procedures from 0. */
  lens(row, name) {
    return this.page.locator(".lenses").nth(row).getByRole("button", { name, exact: true }).click();
  }

  clickLineNumber(line) {
    return this.page.locator("#editor .cm-lineNumbers").getByText(String(line), { exact: true }).click();
  }

  async typeAtEnd(text, options) {
    await this.page.locator("#editor .cm-content").focus();
    await this.page.keyboard.press("Control+End");
    await this.page.keyboard.type(text, options);
  }

  async fill(name, text) {
    const field = this.page.getByRole("textbox", { name, exact: true });
    await field.fill(text);
    await field.press("Enter");
  }

  /** Waits until the text of an element, with its spaces collapsed, matches. */
  shows(selector, pattern) {
    return until(async () => {
      const texts = await this.page.locator(selector).allInnerTexts();
      assert.match(texts.join(" ").replace(/\s+/g, " ").trim(), pattern);
    });
  }

  atStep(step) {
    return this.shows(".janus-timeline-step", new RegExp(`^Step ${step}$`));
  }

  /** The lines that are on the screen, without the hints. */
  text() {
    return this.page.locator("#editor .cm-line").evaluateAll((lines) => {
      const copies = lines.map((line) => line.cloneNode(true));
      copies.forEach((copy) =>
        copy.querySelectorAll(".hint, .cm-placeholder").forEach((each) => each.remove()),
      );
      return copies.map((copy) => copy.textContent).join("\n");
    });
  }

  hasText(expected) {
    return until(async () => assert.equal(await this.text(), expected));
  }

  async save() {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press("Save")]);
    return readFile(await download.path());
  }

  async link() {
    await this.press("Share");
    const link = await this.page.getByRole("textbox", { name: "Link" }).inputValue();
    await this.press("Close");
    return link.slice(link.indexOf("#"));
  }
}

/** Tries `check` until it passes. */
export async function until(check) {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await new Promise((wake) => setTimeout(wake, 40));
    }
  }
}
