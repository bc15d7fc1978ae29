// Paths and URIs, as plain functions: those of Windows are tested here on any system.

import assert from "node:assert/strict";
import path from "node:path";
import test from "node:test";
import { load } from "./load.mjs";

const { resolvePaths } = /** @type {typeof import("../src/debug/paths")} */ (
  await load("../src/debug/paths.ts")
);
const { locateOnDisk } = /** @type {typeof import("../src/worker/diskPaths")} */ (
  await load("../src/worker/diskPaths.ts")
);
const { expandBinaryPath } = /** @type {typeof import("../src/hosts/binaryPath")} */ (
  await load("../src/hosts/binaryPath.ts")
);
const { fileStem, isUri, isVirtual, resolveUri, resolveUris } = /** @type {typeof import("../src/uris")} */ (
  await load("../src/uris.ts")
);

/** @type {import("../src/worker/diskPaths").System} */
const WINDOWS = { path: path.win32, realPath: (file) => file.replace(/^S:/i, "C:\\Shared") };

await test("on Windows every spelling of a file has one identity", () => {
  const spellings = [
    "C:\\Shared\\Mina Ö\\a.ja",
    "c:\\shared\\mina ö\\A.JA",
    "c:/Shared/Mina Ö/a.ja",
    "/c:/Shared/Mina Ö/a.ja",
    "..\\Mina Ö\\.\\a.ja",
    "\\Shared\\Mina Ö\\a.ja",
    "S:\\Mina Ö\\a.ja",
    "file:///c%3A/Shared/Mina%20%C3%96/a.ja",
    "file:///C:/Shared/Mina%20%C3%96/a.ja",
  ];
  const identityOf = (/** @type {string} */ name) =>
    locateOnDisk("C:\\Shared\\other", name, WINDOWS).identity;
  for (const spelling of spellings) {
    assert.equal(identityOf(spelling), "c:\\shared\\mina ö\\a.ja", spelling);
  }
  assert.notEqual(identityOf("D:\\Shared\\Mina Ö\\a.ja"), identityOf("C:\\Shared\\Mina Ö\\a.ja"));
});

await test("on Windows a file keeps the client's spelling, and has a URI", () => {
  const { name, path: file, uri } = locateOnDisk("file:///d%3A/Work", "sub/100% #1.ja", WINDOWS);
  assert.deepEqual(
    [name, file, uri],
    ["100% #1.ja", "d:\\Work\\sub\\100% #1.ja", "file:///d:/Work/sub/100%25%20%231.ja"],
  );
});

await test("on Windows a file may be on a share", () => {
  const located = locateOnDisk("\\\\school\\home\\ada", "a.ja", WINDOWS);
  assert.deepEqual(
    [located.path, located.uri],
    ["\\\\school\\home\\ada\\a.ja", "file://school/home/ada/a.ja"],
  );
  assert.equal(locateOnDisk(undefined, located.uri, WINDOWS).identity, located.identity);
});

await test("elsewhere case matters, a backslash is a letter, and a missing file has a place", () => {
  const realPath = () => assert.fail("there is no such file");
  const located = locateOnDisk("/Work", "A\\b.ja", { path: path.posix, realPath });
  assert.deepEqual([located.name, located.identity], ["A\\b.ja", "/Work/A\\b.ja"]);
});

await test("a launch on Windows may cross drives", () => {
  const given = { program: "E:\\a.ja", cwd: "src", workspaceFolder: "c:\\work" };
  assert.deepEqual(resolvePaths(given, path.win32), { program: "E:\\a.ja", cwd: "c:\\work\\src" });
  const alone = { program: "/d:/My Work/a.ja", cwd: undefined, workspaceFolder: undefined };
  assert.deepEqual(resolvePaths(alone, path.win32), { program: "d:\\My Work\\a.ja", cwd: "d:\\My Work" });
});

await test("janus.path on Windows", () => {
  const expand = (/** @type {string} */ setting) =>
    expandBinaryPath(setting, { home: "C:\\Users\\$&", folder: "d:\\work" }, path.win32);
  assert.equal(expand("janus.exe"), "janus.exe");
  assert.equal(expand("~\\bin\\janus.exe"), "C:\\Users\\$&\\bin\\janus.exe");
  assert.equal(expand("${workspaceFolder}/target/janus.exe"), "d:\\work\\target\\janus.exe");
  assert.equal(expand('"E:\\Program Files\\janus.exe"'), "E:\\Program Files\\janus.exe");
});

await test("a drive letter is not a scheme", () => {
  assert.deepEqual(["c:/a.ja", "C:\\a.ja", "notes:a.ja", "vscode-vfs://github/a.ja"].map(isUri), [
    false,
    false,
    false,
    true,
  ]);
  assert.equal(isVirtual("c:\\work", "a.ja"), false);
  assert.equal(isVirtual("vscode-vfs://github/r", "file:///c%3A/a.ja"), false);
  assert.equal(isVirtual("vscode-vfs://github/r", "a.ja"), true);
});

await test("in a browser the path that VS Code gives on Windows names the same file as its URI", () => {
  assert.equal(resolveUri(undefined, "\\work\\a b.ja").toString(), "file:///work/a%20b.ja");
  assert.equal(resolveUri("file:///work", "C:\\a.ja").toString(), "file:///c%3A/a.ja");
  assert.equal(resolveUri(undefined, "file:///C:/a.ja").toString(), "file:///c%3A/a.ja");
});

await test("in a virtual workspace a launch's places are URIs", () => {
  const root = "vscode-vfs://github/ada/work";
  for (const program of ["a.ja", "..\\src\\a.ja", "/ada/work/src/a.ja", `${root}/src/a.ja`]) {
    assert.deepEqual(resolveUris({ program, cwd: "src", workspaceFolder: root }), {
      program: `${root}/src/a.ja`,
      cwd: `${root}/src`,
    });
  }
  assert.equal(
    resolveUris({ program: `${root}/a.ja`, cwd: undefined, workspaceFolder: undefined }).cwd,
    root,
  );
});

await test("a file's stem lacks only the last extension", () => {
  assert.deepEqual(
    ["/c:/x.y/a.b.ja", "Untitled-1", "/.ja"].map((file) => fileStem({ path: file })),
    ["a.b", "Untitled-1", ".ja"],
  );
});
