// The platform package in real VS Code, with a binary that cannot start.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, beforeEach, describe, test } from "node:test";
import { EDITION } from "./code-server.mjs";
import { shows, textOf, Workbench } from "./workbench.mjs";

/** The start of a binary for macOS. */
const MACH_O = Buffer.from("cffaedfe0c000001000000000200000000000000", "hex");
const DIES_WHEN_SERVING =
  '#!/bin/sh\n[ "$1" = --version ] && echo janus 0.1.0 && exit\necho no luck >&2\nexit 3\n';

/** By what is wrong: the file, its mode, and what the user is told. */
const BROKEN = {
  "is for another platform": [MACH_O, 0o755, /does not run/],
  "is not executable": ["", 0o644, /is not an executable file/],
  "is some other program": ["#!/bin/sh\necho hello\n", 0o755, /is some other program/],
  "gives its version and then dies": [DIES_WHEN_SERVING, 0o755, /ended at once \(exit status 3: no luck\)/],
};

const skip = EDITION !== "platform" && "only the platform package has a binary";
describe("falling back to the WebAssembly in VS Code", { skip }, () => {
  /** @type {Workbench} */
  let code;
  before(async () => (code = await Workbench.start()));
  beforeEach(() => code.reset());
  after(() => code?.stop());

  /** @type {(name: string, problem: RegExp) => Promise<void>} */
  const worksAfterOneMessage = async (name, problem) => {
    await code.open(`${name}.janus`, "x += 1\ny += 2\n");
    await shows(code.notifications, new RegExp(`${problem.source}.* runs as WebAssembly instead`));
    await shows(code.lines, /y \+= 2\s*ℓ3/);
    await code.command("Notifications: Clear All Notifications");
    await code.notifications.first().waitFor({ state: "detached" });

    await code.placeCursor(1);
    await code.page.keyboard.press("F5");
    await code.stoppedAt(2, { y: 2 });
    await code.press("Step Back");
    await code.stoppedAt(2, { y: 0 });
    assert.doesNotMatch(await textOf(code.notifications), /Janus/);
  };

  test("when the bundled binary is missing", async () => {
    fs.rmSync(path.join(code.extension, "bin"), { recursive: true });
    await worksAfterOneMessage("missing", /The bundled Janus binary was not found/);
  });

  for (const [fault, [contents, mode, problem]] of Object.entries(BROKEN)) {
    test(`when the binary ${fault}`, async () => {
      const name = fault.replaceAll(" ", "-");
      fs.writeFileSync(path.join(code.folder, name), contents, { mode });
      code.configure({ "janus.path": `./${name}` });
      await worksAfterOneMessage(name, problem);
    });
  }
});
