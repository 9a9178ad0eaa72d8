import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import type { Frame, Page } from "playwright-core";
import { apart, at, between, Canvas, type Painted } from "../page/canvas";
import { withWorkbench } from "./workbench";

const fourBar = readFileSync(path.resolve(__dirname, "../../../../examples/four-bar.rig"), "utf8");

function lineOf(text: string): number {
  return fourBar.split("\n").findIndex((line) => line.startsWith(text)) + 1;
}

/** The page lies in a frame within the webview's frame. */
async function previewFrame(page: Page): Promise<Frame> {
  const inner = page.frameLocator("iframe.webview.ready").locator("#active-frame");
  await inner.contentFrame().locator("#canvas").waitFor();
  const frame = await (await inner.elementHandle()).contentFrame();
  assert.ok(frame);
  return frame;
}

test("the preview follows the text and the cursor, keeps its camera, and leads back to the text", () =>
  withWorkbench({ files: { "four-bar.rig": fourBar }, viewport: { width: 1500, height: 820 } }, async (workbench) => {
    const { page } = workbench;
    await workbench.open("four-bar.rig");
    await workbench.command("riglint: Open Preview to the Side");
    const frame = await previewFrame(page);
    const canvas = await Canvas.watch(frame);
    const lit = (painted: Painted) => painted.lines.filter((line) => line.width === 10);

    const policy = await frame.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
    assert.match(policy ?? "", /^default-src 'none'; script-src 'sha256-[^ ]+'; style-src 'sha256-[^ ]+';/);

    // The points are Motor, Pivot, A, B and Pen.
    await workbench.goTo(lineOf("rocker:"), 3);
    const fitted = await canvas.until("the rocker to light up", (painted) => lit(painted).length === 1);
    const { corners } = at(lit(fitted), 0);
    assert.ok(apart(at(corners, 0), at(fitted.points, 1)) + apart(at(corners, 1), at(fitted.points, 3)) < 0.01);
    await workbench.screenshot("preview");

    await frame.locator("#canvas").press("-");
    await frame.locator("#canvas").press("ArrowRight");
    const moved = await canvas.until("the camera to move", ({ points }) => apart(at(points, 1), at(fitted.points, 1)) > 10);

    await frame.locator("#canvas").click({ position: between(at(moved.points, 3), at(moved.points, 4)) });
    await workbench.shows(".statusbar-item", `Ln ${lineOf("distance B Pen")}, Col 1`);

    await page.keyboard.press("End");
    await page.keyboard.type("\ndistance Motor ");
    await frame.locator("#summary").filter({ hasText: "error" }).waitFor();
    await page.keyboard.type("B ");
    await frame.locator("#play").waitFor({ state: "hidden" });
    await frame.locator("#summary").filter({ hasText: /rigid/i }).waitFor();
    const braced = await canvas.painted();
    assert.equal((await canvas.linesIn("ink", braced)).length, 6);
    braced.points.forEach((point, i) => {
      assert.ok(apart(point, at(moved.points, i)) < 1, `point ${i} went from ${at(moved.points, i).join()} to ${point.join()}`);
    });
    await workbench.screenshot("preview-braced");
  }));
