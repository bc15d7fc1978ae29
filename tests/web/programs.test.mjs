// Keeping text, links and files in the real page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { Playground } from "./support/page.mjs";
import { visit } from "./support/visit.mjs";

/** What version 1 wrote. Add to this file, and never change it. */
const STORED = JSON.parse(readFileSync(new URL("stored/version-1.json", import.meta.url), "utf8"));

async function typeOwn(playground, text) {
  await playground.open();
  await playground.press("New");
  await playground.page.keyboard.type(text);
}

visit("the links of version 1 open", async (playground) => {
  for (const { link, text, step, variables } of STORED.links) {
    await playground.open(link);
    await playground.hasText(text);
    await playground.atStep(step);
    await playground.shows("#variables", new RegExp(`^${variables}$`));
  }
});

visit("the programs that version 1 kept open, and what cannot be read is left alone", async (playground) => {
  const damaged = ["janus-playground/program/3", "{"];
  await playground.open();
  await playground.page.evaluate(
    (items) => items.forEach((item) => localStorage.setItem(...item)),
    [...Object.entries(STORED.storage), damaged],
  );
  await playground.open();
  await playground.hasText("x += 1\n");
  await playground.choose("wide.ja");
  await playground.hasText("y += 2\n");
  assert.deepEqual(await playground.save(), Buffer.from("\ufeffy += 2\r\n", "utf16le"));
  assert.equal(await playground.page.evaluate((key) => localStorage.getItem(key), damaged[0]), "{");
});

visit("text survives a reload, an example, and a link that is opened and edited", async (playground) => {
  await typeOwn(playground, "mine += 1");
  await playground.page.reload();
  await playground.hasText("mine += 1");
  await playground.button("Continue").waitFor();
  await playground.choose("fib.ja");
  await playground.page.goto(`${playground.address}#program=theirs%20%2B%3D%202`);
  await playground.hasText("theirs += 2");
  await playground.typeAtEnd("0");
  await playground.page.reload();
  await playground.hasText("theirs += 20");
  await playground.open();
  await playground.hasText("mine += 1");
  await playground.choose("linked.janus");
  await playground.hasText("theirs += 20");
  await playground.press("Delete", "Undo");
  await playground.hasText("theirs += 20");
});

visit("two tabs that edit one program both keep their text", async (playground) => {
  await typeOwn(playground, "x += 1");
  await playground.page.reload();
  const other = new Playground(await playground.page.context().newPage(), playground.address);
  await other.open();
  await other.typeAtEnd("2");
  await other.page.reload();
  await playground.typeAtEnd("3");
  await playground.shows("#notices", /Another tab/);
  await other.open();
  await other.hasText("x += 13");
  await other.choose("untitled.janus");
  await other.hasText("x += 12");
});

visit("where the browser keeps nothing, the page works and says so", async (playground) => {
  await playground.page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("forbidden", "SecurityError");
      },
    });
  });
  await typeOwn(playground, "x += 1");
  await playground.shows("#notices", /cannot keep your text/);
  await playground.press("Continue");
  await playground.shows("#output", /x = 1/);
});

visit("a shared link opens the same text at the same step, however long the program", async (playground) => {
  for (const comment of ["π & 100% + #", "é ".repeat(400)]) {
    const text = `// ${comment}\nx += 1\nx += 2\nx += 4\n`;
    await playground.openProgram(text);
    await playground.press("Step Over", "Step Over");
    await playground.atStep(2);
    const link = await playground.link();
    assert.ok(link.length < 200);
    await playground.open(link);
    await playground.atStep(2);
    await playground.hasText(text);
  }
});

visit("a bad link says what is wrong, and the user's text opens", async (playground) => {
  await typeOwn(playground, "mine += 1");
  const links = [
    ["#z=eJwr", /damaged/],
    ["#program=skip&step=x", /step is not a whole number/],
    ["#program=skip&values=[", /values field is damaged/],
    ["#program=skip&v=2", /later version/],
    [`#z=${deflateSync(Buffer.alloc(17 << 20)).toString("base64url")}`, /larger than the limit/],
  ];
  for (const [link, message] of links) {
    await playground.open(link);
    await playground.shows("#notices", message);
    await playground.hasText("mine += 1");
  }
  await playground.open("#program=skip&step=9");
  await playground.shows("#notices", /does not get there/);
  await playground.open("#program=skip&store=%7B");
  await playground.shows("#explanation", /In store/);
});

visit("a file is saved in the encoding and with the line ends that it had", async (playground) => {
  await playground.open();
  const files = [
    [
      "// あ",
      (tail) => Buffer.concat([Buffer.from([0x2f, 0x2f, 0x20, 0x82, 0xa0]), Buffer.from(`\n${tail}`)]),
    ],
    ["// é", (tail) => Buffer.from(`\ufeff// é\r\n${tail}`, "utf16le")],
    ["// café", (tail) => Buffer.from(`// café\r\n${tail}`, "latin1")],
  ];
  for (const [comment, bytesWith] of files) {
    await playground.page
      .locator("#file")
      .setInputFiles({ name: "old.ja", mimeType: "text/plain", buffer: bytesWith("") });
    await playground.hasText(`${comment}\n`);
    await playground.typeAtEnd("x += 1");
    assert.deepEqual(await playground.save(), bytesWith("x += 1"));
  }
  await playground.typeAtEnd(" // π");
  assert.equal((await playground.save()).toString(), "// café\r\nx += 1 // π");
  await playground.shows("#notices", /saved as UTF-8/);
});
