import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";
import { findBinary, type Search } from "../src/binary";

const root = mkdtempSync(path.join(tmpdir(), "riglint-"));
after(() => {
  rmSync(root, { recursive: true });
});

function create(name: string, mode = 0o755): string {
  const file = path.join(root, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, "", { mode });
  return file;
}

const bundled = create("extension/bin/riglint");
const installed = create("usr/riglint");
const local = create("work space/tools/riglint");
const nowhere: Search = { setting: "", extensionFolder: root, trustedFolder: undefined, searchPath: "" };
const everywhere: Search = {
  setting: "",
  extensionFolder: path.join(root, "extension"),
  trustedFolder: path.join(root, "work space"),
  searchPath: [root, path.dirname(installed)].join(path.delimiter),
};

function problem(search: Search): string {
  const found = findBinary(search);
  assert.ok("problem" in found, `found ${JSON.stringify(found)}`);
  return found.problem;
}

test("the setting comes first, then the bundled binary, then PATH", () => {
  assert.deepEqual(findBinary({ ...everywhere, setting: local }), { binary: local });
  assert.deepEqual(findBinary({ ...everywhere, setting: "riglint" }), { binary: installed });
  assert.deepEqual(findBinary(everywhere), { binary: bundled });
  assert.deepEqual(findBinary({ ...everywhere, extensionFolder: root }), { binary: installed });
});

test("only a trusted workspace supplies a binary", () => {
  for (const setting of ["tools/riglint", "${workspaceFolder}/tools/riglint"]) {
    assert.deepEqual(findBinary({ ...everywhere, setting }), { binary: local });
    assert.match(problem({ ...everywhere, setting, trustedFolder: undefined }), /trusted folder/);
  }
  assert.match(problem({ ...nowhere, searchPath: path.relative(".", path.dirname(local)) }), /none is on PATH/);
});

test("a wrong setting is reported, and no other binary takes its place", () => {
  assert.match(problem({ ...everywhere, setting: "riglnt" }), /"riglnt", which is not on PATH/);
  for (const setting of [root, path.join(root, "absent"), create("notes.txt", 0o644)]) {
    assert.match(problem({ ...everywhere, setting }), /not an executable file/);
  }
});
