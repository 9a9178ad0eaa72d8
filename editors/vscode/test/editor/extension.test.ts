import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { withWorkbench } from "./workbench";

const plate = `point A = (0, 0)
point B = (4, 0)
point C = (4, 3)
point D = (0, 3)
distance A B
distance B C
distance C D
distance D A
distance A C
distance B D
`;

const warning = ".squiggly-warning";
const lens = ".codelens-decoration";
const code = ".view-lines";

test("squiggle, hover, quick fix, completion, settings and restart", () =>
  withWorkbench({ files: { "plate.rig": plate } }, async (workbench) => {
    const { keyboard } = workbench.page;
    await workbench.open("plate.rig");
    await workbench.shows(warning);
    await workbench.shows(lens, /rigid,\s1\sredundant/);
    await workbench.shows(code, /distance\sB\sD\s*=\s5/);

    await workbench.hover(10, 3);
    await workbench.shows(".monaco-hover", "Redundant: it follows from distance A B (line 5)");
    await workbench.screenshot("hover");
    await keyboard.press("Escape");

    await keyboard.press("Control+.");
    await workbench.shows(".action-widget", "Delete distance A B (line 5) instead");
    await workbench.screenshot("quick-fix");
    await keyboard.press("Enter");
    await workbench.lacks(warning);
    await workbench.lacks(code, /distance\sB\sD/);

    await keyboard.press("Control+End");
    await keyboard.type("dista");
    await workbench.shows(".suggest-widget .focused", "distance");
    await workbench.screenshot("completion");
    await keyboard.press("Tab");
    await workbench.shows(warning);
    await keyboard.press("Escape");

    await workbench.command("riglint: Restart Language Server");
    await workbench.command("riglint: Show Language Server Output");
    await workbench.shows(`.output-view ${code}`, /Starting.*Starting/);
    await workbench.shows(warning);

    workbench.write({ ".vscode/settings.json": JSON.stringify({ "riglint.ignore": ["redundant"], "riglint.codeLens": false }) });
    await workbench.lacks(warning);
    await workbench.lacks(lens);
  }));

test("only a trusted workspace chooses the binary", () =>
  withWorkbench(
    {
      untrusted: true,
      files: {
        "plate.rig": plate,
        ".vscode/settings.json": JSON.stringify({ "riglint.path": "./own-riglint" }),
        "own-riglint": '#!/bin/sh\ntouch "$0.ran"\n',
      },
    },
    async (workbench) => {
      const ran = (): boolean => existsSync(path.join(workbench.folder, "own-riglint.ran"));
      await workbench.open("plate.rig");
      await workbench.shows(".statusbar", "Restricted Mode");
      await workbench.shows(warning);
      assert.equal(ran(), false);

      await workbench.command("Manage Workspace Trust");
      await workbench.page.getByRole("button", { name: /^Trust/ }).first().click();
      await workbench.shows(".notification-toast", "riglint");
      assert.equal(ran(), true);
    },
  ));

test("a missing binary is explained", () =>
  withWorkbench({ files: { "plate.rig": plate }, settings: { "riglint.path": "riglint-absent" } }, async (workbench) => {
    await workbench.open("plate.rig");
    await workbench.shows(".notification-toast", '"riglint-absent", which is not on PATH');
    await workbench.screenshot("missing-binary");
    await workbench.page.getByRole("button", { name: "Open Settings" }).click();
    await workbench.shows(".settings-editor", "the bundled binary is used");
  }));

// This one takes the README's picture.
test("the example shows its flex and its spare bar", () =>
  withWorkbench(
    {
      files: { "prism.rig": readFileSync(path.join(__dirname, "../../../../examples/prism.rig"), "utf8") },
      settings: {
        "breadcrumbs.enabled": false,
        "editor.hover.above": false,
        "editor.scrollBeyondLastLine": false,
        "problems.defaultViewMode": "table",
        "workbench.activityBar.location": "hidden",
      },
      viewport: { width: 1100, height: 740 },
    },
    async (workbench) => {
      await workbench.open("prism.rig");
      await workbench.command("View: Toggle Primary Side Bar Visibility");
      await workbench.command("View: Toggle Problems");
      await workbench.shows(".markers-panel", "can move against");
      await workbench.command("View: Focus Active Editor Group");
      await workbench.shows(lens, /1\sflex\s\(finite\),\s1\sredundant/);
      await workbench.hover(9, 5);
      await workbench.shows(".monaco-hover", "self-stress");
      await workbench.shows(".wordHighlightText");
      await workbench.screenshot("vscode");
    },
  ));
