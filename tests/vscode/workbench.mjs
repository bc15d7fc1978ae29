// What a user does in VS Code and sees there, in the words that the tests use.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { PATIENCE_MS, startCodeServer } from "./code-server.mjs";

/** @typedef {import("playwright-core").Locator} Locator */

const POLL_INTERVAL_MS = 50;
/** For an action within `eventually`, which tries again. */
const BRIEFLY = { timeout: 3000 };
/** The pace of a typist. */
const KEY_MS = 25;
const THINKING_MS = 400;

/**
 * Repeats a check until it passes, since the workbench shows everything a little later.
 * @param {() => Promise<unknown>} check
 * @returns {Promise<void>}
 */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await pause(POLL_INTERVAL_MS);
    }
  }
}

/**
 * Waits until the text of what `locator` finds, one element a line, matches.
 * @param {Locator} locator
 * @param {RegExp} pattern
 * @returns {Promise<void>}
 */
export function shows(locator, pattern) {
  return eventually(async () => assert.match(await textOf(locator), pattern));
}

/**
 * @param {Locator} locator
 * @returns {Promise<string>}
 */
export async function textOf(locator) {
  // The editor draws spaces as U+00A0.
  return (await locator.allTextContents()).join("\n").replaceAll("\u00a0", " ").replaceAll("\u200c", "");
}

export class Workbench {
  /**
   * @param {import("./code-server.mjs").Edition} [edition]
   * @returns {Promise<Workbench>}
   */
  static async start(edition) {
    return new Workbench(await startCodeServer(edition));
  }

  /** @param {import("./code-server.mjs").CodeServer} server */
  constructor({ page, folder, extension, stop }) {
    this.page = page;
    this.folder = folder;
    this.extension = extension;
    this.stop = stop;
    const groups = page.locator(".editor-group-container");
    this.editor = groups.first();
    this.lines = this.editor.locator(".view-line");
    this.linesBeside = groups.nth(1).locator(".view-line");
    // Nothing outside a webview says which it is, so a test that opens both opens the graph first.
    const webviews = page.locator("iframe.webview.ready:visible");
    this.graph = webviews.first().contentFrame().frameLocator("#active-frame");
    this.story = webviews.last().contentFrame().frameLocator("#active-frame");
    this.drawing = this.graph.locator(".janus-graph-scroller");
    this.fault = this.editor.locator(".exception-widget");
    this.callStackState = page.locator(".call-stack-state-message .label");
    this.prompt = page.locator(".quick-input-widget");
    this.answer = this.prompt.locator("input[type=text]");
    this.step = page.locator('[id="janus-lang.janus.step"]');
    this.notifications = page.locator(".notification-toast .notification-list-item-message");
    this.cursorPosition = page.locator('[id="status.editor.selection"]');
    this.debugConsole = page.locator(".repl .monaco-list-row .value");
  }

  /**
   * Ends what an earlier test left behind, so that one failure does not cause more.
   * @returns {Promise<void>}
   */
  async reset() {
    await this.page.keyboard.press("Escape");
    await this.stopDebugging();
    if (await this.page.locator(".codicon-debug-breakpoint").count()) {
      await this.command("Remove All Breakpoints");
    }
    if (await this.page.locator(".part.panel").isVisible()) {
      await this.command("View: Toggle Panel Visibility");
    }
    if (await this.page.locator(".tab.dirty").count()) {
      await this.command("File: Save All Files");
      await this.page.locator(".tab.dirty").first().waitFor({ state: "detached" });
    }
    if (await this.page.locator(".tab").count()) {
      await this.command("View: Close All Editors");
      await this.page.locator(".tab").first().waitFor({ state: "detached" });
    }
  }

  /**
   * Opens a file of the workspace.
   * @param {string} name
   * @param {string | Buffer} [text] what to write to the file first
   * @returns {Promise<void>}
   */
  async open(name, text) {
    if (text !== undefined) {
      fs.writeFileSync(path.join(this.folder, name), text);
    }
    await this.pick(path.join(this.folder, name), name);
    await this.editor
      .locator(`.monaco-editor.focused[data-uri$="/${encodeURI(name)}"] .view-line`)
      .first()
      .waitFor();
  }

  /**
   * Runs a command from the palette.
   * @param {string} title
   * @returns {Promise<void>}
   */
  command(title) {
    return this.pick(`>${title}`, title);
  }

  /**
   * @param {string} typed what to type in Quick Open
   * @param {string} label the entry to choose
   * @returns {Promise<void>}
   */
  async pick(typed, label) {
    const widget = this.page.locator(".quick-input-widget");
    // It closes when something else takes the focus, and lists only the commands enabled as it opens.
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await widget.locator("input[type=text]").fill(typed, BRIEFLY);
      await widget.locator(".label-name").getByText(label, { exact: true }).first().click(BRIEFLY);
    });
  }

  /**
   * @param {number} line
   * @param {number} [column]
   * @returns {Promise<void>}
   */
  async placeCursor(line, column = 1) {
    await this.pick(`:${line}:${column}`, `Go to line ${line} and character ${column}.`);
    await shows(this.cursorPosition, new RegExp(`Ln ${line},`));
    await this.editor.locator(".monaco-editor.focused").waitFor();
  }

  /**
   * Adds text at the cursor in one edit, which no completion can disturb.
   * @param {string} text
   * @returns {Promise<void>}
   */
  insert(text) {
    return this.page.keyboard.insertText(text);
  }

  /**
   * Types as a person does: key by key, with a moment for the suggestions to appear before each Enter.
   * @param {string} text
   * @returns {Promise<void>}
   */
  async type(text) {
    for (const key of text) {
      const name = { "\n": "Enter", "\t": "Tab" }[key];
      if (name) {
        await pause(THINKING_MS);
        await this.page.keyboard.press(name);
        await pause(THINKING_MS);
      } else {
        await this.page.keyboard.type(key, { delay: KEY_MS });
      }
    }
  }

  /**
   * Saves the active editor, and waits until its file has this text.
   * @param {string} name
   * @param {string} text
   * @returns {Promise<void>}
   */
  async savesAs(name, text) {
    await this.page.keyboard.press("Control+s");
    await eventually(async () => assert.equal(this.read(name), text));
  }

  /**
   * @param {string} name
   * @returns {string} the text of a file of the workspace
   */
  read(name) {
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }

  /**
   * Answers the question in the input box.
   * @param {RegExp} question
   * @param {{suggested?: string, typed?: string}} answer what must be there at first, and what replaces it
   * @returns {Promise<void>}
   */
  async reply(question, { suggested, typed }) {
    await shows(this.prompt.locator(".quick-input-message:visible"), question);
    if (suggested !== undefined) {
      await eventually(async () => assert.equal(await this.answer.inputValue(), suggested));
    }
    if (typed !== undefined) {
      await this.page.keyboard.type(typed, { delay: KEY_MS });
    }
    await this.page.keyboard.press("Enter");
  }

  /**
   * @param {string} title
   * @param {number} [index] which of the lenses with that title; by default the last
   * @returns {Promise<void>}
   */
  clickLens(title, index = -1) {
    // A reopened file shows its old lenses at first, as text that is no link.
    return this.editor.locator(`.codelens-decoration a:text-is("${title}")`).nth(index).click();
  }

  /**
   * @param {Locator} target what to open the context menu of
   * @param {string} title
   * @returns {Promise<void>}
   */
  chooseFromMenu(target, title) {
    const item = this.page.getByRole("menuitem", { name: title, exact: true });
    // A new menu ignores clicks for a moment, but not keys.
    return eventually(async () => {
      await this.page.keyboard.press("Escape");
      await target.click({ button: "right", ...BRIEFLY });
      await item.hover(BRIEFLY);
      await item.press("Enter", BRIEFLY);
    });
  }

  /**
   * Replaces the workspace's settings.
   * @param {object} settings
   * @returns {void}
   */
  configure(settings) {
    fs.writeFileSync(path.join(this.folder, ".vscode", "settings.json"), JSON.stringify(settings));
  }

  /**
   * Presses a button of the debug toolbar.
   * @param {string} name
   * @returns {Promise<void>}
   */
  press(name) {
    return this.debugButton(name).click();
  }

  /**
   * @param {string} name
   * @returns {Locator}
   */
  debugButton(name) {
    return this.page.locator(`.debug-toolbar .action-label[aria-label^="${name} ("]:not(.disabled)`);
  }

  /**
   * @param {string} name
   * @returns {Locator} its row in the Variables view
   */
  variable(name) {
    const label = this.page.locator(".name", { hasText: new RegExp(`^${name}\\b`) });
    return this.page.locator(".debug-variables .monaco-list-row", { has: label });
  }

  /**
   * Waits until the run has stopped on a line, with these values in the Variables view.
   * @param {number} line
   * @param {Record<string, number>} [values]
   * @returns {Promise<void>}
   */
  async stoppedAt(line, values = {}) {
    await shows(this.page.locator(".debug-call-stack .line-number:visible").first(), new RegExp(`^${line}:`));
    for (const [name, value] of Object.entries(values)) {
      await shows(this.variable(name).locator(".value"), new RegExp(`^${value}$`));
    }
  }

  /**
   * Waits until the status bar shows this step.
   * @param {number} step
   * @returns {Promise<void>}
   */
  atStep(step) {
    return shows(this.step, new RegExp(`Step ${step.toLocaleString("en")} ·`));
  }

  /**
   * Waits until a line has a caption, which the editor draws as generated content.
   * @param {Locator} lines those of an editor
   * @param {string} caption a pattern
   * @param {RegExp} line
   * @returns {Promise<void>}
   */
  marks(lines, caption, line) {
    return eventually(async () => {
      const captions = await lines
        .filter({ hasText: line })
        .locator("span")
        .evaluateAll((spans) =>
          spans.flatMap((span) =>
            ["::before", "::after"].map((part) => getComputedStyle(span, part).content),
          ),
        );
      assert.match(captions.join().replaceAll("\u00a0", " "), new RegExp(caption));
    });
  }

  /**
   * Waits until a control of a webview has the focus, and has not lost it to the editor a moment later.
   * @param {Locator} control
   * @returns {Promise<void>}
   */
  keepsFocus(control) {
    const hasFocus = () =>
      control.evaluate((element) => document.hasFocus() && document.activeElement === element);
    return eventually(async () => {
      assert.ok(await hasFocus());
      await pause(THINKING_MS);
      assert.ok(await hasFocus());
    });
  }

  /** @returns {Promise<void>} */
  async reload() {
    await Promise.all([this.page.waitForEvent("load"), this.command("Developer: Reload Window")]);
  }

  /** @returns {Promise<void>} */
  async stopDebugging() {
    // A run without debugging may end by itself meanwhile.
    await eventually(async () => {
      if (await this.debugButton("Stop").isVisible()) {
        await this.debugButton("Stop").click(BRIEFLY);
      }
      await this.debugButton("Stop").waitFor({ state: "hidden", ...BRIEFLY });
    });
  }

  /**
   * @param {"Dark" | "Light"} shade
   * @returns {Promise<void>}
   */
  async useTheme(shade) {
    this.configure({ "workbench.colorTheme": `Default ${shade} Modern` });
    await this.page.locator(`.monaco-workbench.${shade === "Dark" ? "vs-dark" : "vs"}`).waitFor();
  }

  /**
   * Saves `vscode-NAME.png` if SCREENSHOTS names a folder.
   * @param {string} name
   * @param {Locator} [button] one whose tooltip should be in the picture
   * @returns {Promise<void>}
   */
  async screenshot(name, button) {
    if (process.env.SCREENSHOTS) {
      const tooltip = this.page.locator(".workbench-hover");
      await this.page.mouse.move(1, 1);
      await tooltip.waitFor({ state: "hidden" });
      if (button) {
        await button.hover();
        await tooltip.waitFor();
      }
      await this.page.screenshot({
        path: path.join(process.env.SCREENSHOTS, `vscode-${name}.png`),
        animations: "disabled",
      });
    }
  }
}
