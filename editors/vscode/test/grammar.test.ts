import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const file = path.join(__dirname, "../syntaxes/rig.tmLanguage.json");
const loaded = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner,
    createOnigString,
  })),
  loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(file, "utf8"), file)),
}).loadGrammar("source.rig");

/** The line's coloured tokens, each as "text:first part of its scope". */
async function colours(line: string): Promise<string> {
  const grammar = await loaded;
  assert.ok(grammar);
  const { tokens, ruleStack } = grammar.tokenizeLine(line, INITIAL);
  assert.equal(ruleStack.depth, 1, "nothing reaches into the next line");
  return tokens
    .filter((token) => token.scopes.length > 1)
    .map((token) => `${line.slice(token.startIndex, token.endIndex).trim()}:${token.scopes.at(-1)?.split(".")[0] ?? ""}`)
    .join(" ");
}

const lines = {
  "point A1 = (.5, 1e-3)": "point:storage A1:variable =:keyword .5:constant 1e-3:constant",
  "base: DISTANCE Ä B.up": "base:entity ::punctuation DISTANCE:keyword Ä:variable B:variable up:variable",
  "point: on point line": "point:entity ::punctuation on:keyword point:variable line:variable",
  "line at through A B": "line:storage at:variable through:keyword A:variable B:variable",
  "for i in 1..10 {": "for:keyword i:variable in:keyword 1:constant ..:keyword 10:constant",
  "fix in, B in x": "fix:keyword in:variable B:variable in:keyword x:variable",
  "param sin = sin(pi)": "param:storage sin:variable =:keyword sin:support pi:constant",
  "drop on A L": "drop:keyword on:keyword A:variable L:variable",
  "expect rigid # point": "expect:keyword rigid:keyword #:punctuation point:comment",
  "# riglint: ignore flex": "#:punctuation riglint: ignore:keyword flex:comment",
  "segment to from A to B": "segment:storage to:variable from:keyword A:variable to:keyword B:variable",
  "circle C around O radius 5": "circle:storage C:variable around:keyword O:variable radius:keyword 5:constant",
  "arc C around O from A to B": "arc:storage C:variable around:keyword O:variable from:keyword A:variable to:keyword B:variable",
  "symmetric about B about L": "symmetric:keyword about:variable B:variable about:keyword L:variable",
  "drop tangent L C at P": "drop:keyword tangent:keyword L:variable C:variable at:keyword P:variable",
  "distance A B in x = 2": "distance:keyword A:variable B:variable in:keyword x:variable =:keyword 2:constant",
  "on at L": "on:keyword at:variable L:variable",
  "body A, at {": "body:storage A:variable at:variable",
  "hinge A B at P along (0, 1)": "hinge:keyword A:variable B:variable at:keyword P:variable along:keyword 0:constant 1:constant",
  "ball pitch at at (pitch)": "ball:keyword pitch:variable at:variable at:keyword pitch:variable",
  "screw A B at(p) pitch -2": "screw:keyword A:variable B:variable at:keyword p:variable pitch:keyword -:keyword 2:constant",
  "drop planar A B normal n": "drop:keyword planar:keyword A:variable B:variable normal:keyword n:variable",
  "expect dof 0": "expect:keyword dof:keyword 0:constant",
  "expect anchored": "expect:keyword anchored:keyword",
  "pointer A": "",
};

for (const [line, want] of Object.entries(lines)) {
  test(line, async () => {
    assert.equal(await colours(line), want);
  });
}
