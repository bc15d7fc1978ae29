// The packaged extension in real VS Code: what a binary, a worker of Node and a web worker must each do.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, beforeEach, describe, test } from "node:test";
import { EDITION } from "./code-server.mjs";
import { eventually, shows, textOf, Workbench } from "./workbench.mjs";

const GREETING = 'procedure main()\n    int x = 1\n    printf("café %d\\n", x)\n';
const ENCODED = {
  "utf-8-mark": Buffer.from(`\ufeff${GREETING}`),
  "utf-16le": Buffer.from(`\ufeff${GREETING}`, "utf16le"),
  "utf-16be": Buffer.from(`\ufeff${GREETING}`, "utf16le").swap16(),
  "latin-1": Buffer.from(GREETING, "latin1"),
};

// The web extension host has no run of the whole suite in CI, so it comes along with the universal package.
for (const edition of EDITION === "universal" ? ["universal", "browser"] : [EDITION]) {
  describe(`the ${edition} edition in VS Code`, () => {
    /** @type {Workbench} */
    let code;
    before(async () => (code = await Workbench.start(edition)));
    beforeEach(() => code.reset());
    after(() => code?.stop());

    /** @type {(name: string, text: string | Buffer) => void} */
    const write = (name, text) => {
      fs.mkdirSync(path.dirname(path.join(code.folder, name)), { recursive: true });
      fs.writeFileSync(path.join(code.folder, name), text);
    };

    test("it stops at a breakpoint and steps back, with no message", async () => {
      assert.equal(fs.existsSync(path.join(code.extension, "bin")), edition === "platform");
      await code.open("sum3.janus");
      await shows(code.lines, /ℓ8\s*→9\|10/);
      await code.placeCursor(11);
      await code.page.keyboard.press("F9");
      await code.editor.locator(".codicon-debug-breakpoint").waitFor();
      await code.page.keyboard.press("F5");
      await code.stoppedAt(11, { i: 3, total: 0 });
      await code.press("Step Over");
      await code.stoppedAt(14, { total: 3 });
      await code.press("Step Back");
      await code.stoppedAt(11, { total: 0 });
      await code.marks(code.lines, "next", /total\s\+=/);
      assert.doesNotMatch(await textOf(code.notifications), /Janus/);
    });

    test("an endless loop can be paused, and the editor is served meanwhile", async () => {
      await code.open("endless.janus", "from i = 0 do\n    i += 1\nuntil i < 0\n");
      await code.page.keyboard.press("F5");
      await code.debugButton("Pause").waitFor();
      await code.open("meanwhile.janus", "x += x\n");
      await code.editor.locator(".squiggly-error").waitFor();
      await code.press("Pause");
      await shows(code.step, /Step \d+,\d{3}/);
      const step = Number(/Step ([\d,]+)/.exec(await textOf(code.step))[1].replaceAll(",", ""));
      await code.press("Step Back Into");
      await code.atStep(step - 1);
    });

    test("programs and store files are read in each encoding", async (context) => {
      context.after(() => code.configure({}));
      write("stores/ö 1.json", Buffer.from('\ufeff{"x": 42}', "utf16le"));
      const common = { type: "janus", request: "launch", internalConsoleOptions: "openOnSessionStart" };
      const configurations = Object.entries(ENCODED).map(([name, bytes], index) => {
        write(`${name}.ja`, bytes);
        const store = index === 0 ? "stores/ö 1.json" : { x: index };
        return { ...common, name, program: `${name}.ja`, store, noDebug: true };
      });
      configurations.push({ ...common, name: "lost", program: "latin-1.ja", store: "lost.json" });
      code.configure({ launch: { version: "0.2.0", configurations } });
      for (const [index, name] of Object.keys(ENCODED).entries()) {
        await code.pick(`debug ${name}`, name);
        await shows(code.debugConsole, new RegExp(`café ${index || 42}\\s`));
        await code.stopDebugging();
      }
      await code.pick("debug lost", "lost");
      await shows(code.notifications, /lost\.json.*no such file/i);
    });

    test("Restart reads the program again", async () => {
      await code.open("again.janus", "x += 1\n");
      await code.page.keyboard.press("F5");
      await code.stoppedAt(1, { x: 1 });
      await code.placeCursor(2);
      await code.insert("x += 2\n");
      await code.press("Restart");
      await code.stoppedAt(2, { x: 3 });
    });

    test("workspace symbols come from closed files too, once each", async () => {
      write("deep/é r/closed.ja", Buffer.from("\ufeffprocedure zebraClosed()\n    skip\n", "utf16le"));
      write("node_modules/skipped.ja", "procedure zebraSkipped()\n    skip\n");
      await code.open("open é.ja", "procedure zebraOpen()\n    skip\n");
      await shows(code.lines, /ℓ2/);
      await eventually(async () => {
        await code.page.keyboard.press("Escape");
        await code.page.keyboard.press("F1");
        await code.answer.fill("#zebra");
        const names = code.prompt.locator(".label-name", { hasText: "zebra" });
        await names.nth(1).waitFor({ timeout: 3000 });
        const found = (await names.allTextContents()).map((name) => name.trim());
        assert.deepEqual(found.sort(), ["zebraClosed", "zebraOpen"]);
      });
      await code.pick("#zebra", "zebraClosed");
      await shows(code.lines, /procedure zebraClosed/);
    });

    const skip = edition === "platform" && "the binary has no workers";
    test("a worker that dies is reported, and another takes its place", { skip }, async () => {
      // The installed worker is given a fault: it dies at the word `poison` in a request.
      const script = path.join(
        code.extension,
        "dist",
        `worker-${edition === "browser" ? "browser" : "node"}.js`,
      );
      const die = 'if (/"(query|expression)":"poison"/.test(message.text)) throw new Error("poisoned");';
      const fault =
        edition === "browser"
          ? `addEventListener("message", ({ data: message }) => { ${die} });`
          : `require("node:worker_threads").parentPort.on("message", (message) => { ${die} });`;
      fs.writeFileSync(script, `${fault}\n${fs.readFileSync(script, "utf8")}`);
      await code.open("survivor.janus", "x += 1\n");
      await code.reload();
      await shows(code.lines, /ℓ2/);
      await code.placeCursor(2);
      await code.insert("y += 2\n");

      await code.page.keyboard.press("F1");
      await code.answer.fill("#poison");
      await shows(code.notifications, /language server stopped \(.*poisoned\) and was restarted/);
      await code.placeCursor(3);
      await code.insert("z += 3\n");
      await shows(code.lines, /y \+= 2\s*ℓ3[^]*z \+= 3\s*ℓ4/);

      await code.page.keyboard.press("F5");
      await code.atStep(3);
      await code.command("Debug Console: Focus on Debug Console View");
      await code.type("poison");
      await code.page.keyboard.press("Enter");
      await shows(code.notifications, /debugger has ended \(.*poisoned\)/);
      await code.debugButton("Stop").waitFor({ state: "hidden" });
      await code.placeCursor(1);
      await code.page.keyboard.press("F5");
      await code.stoppedAt(3, { z: 3 });
    });
  });
}
