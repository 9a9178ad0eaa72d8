// Reads back what the viewer paints, by watching the canvas's own methods. The page has no hooks for tests.
import assert from "node:assert/strict";
import type { Frame, Page } from "playwright-core";

export type Pixel = [number, number];

/** What was painted since the canvas was last cleared. */
export interface Painted {
  /** Counts the frames since the watch began. */
  frame: number;
  /** Each line's colour and corners. */
  lines: { colour: string; width: number; corners: Pixel[] }[];
  texts: string[];
  /** The middles of the points, in the order of the model. */
  points: Pixel[];
}

// This runs in the browser, and is text because these tests are compiled without its types.
const watcher = `(() => {
  const prototype = CanvasRenderingContext2D.prototype;
  let path = [];
  window.painted = { frame: 0, lines: [], texts: [], points: [] };
  const watch = (name, note) => {
    const original = prototype[name];
    prototype[name] = function (...args) {
      if (this.canvas.id === "canvas") note.apply(this, args);
      return original.apply(this, args);
    };
  };
  watch("clearRect", () => { window.painted = { frame: painted.frame + 1, lines: [], texts: [], points: [] }; });
  watch("beginPath", () => { path = []; });
  watch("moveTo", (x, y) => path.push([[x, y]]));
  watch("lineTo", (x, y) => path.at(-1).push([x, y]));
  watch("fillText", (text) => painted.texts.push(text));
  watch("stroke", function (glyph) {
    const { e, f } = this.getTransform();
    if (glyph === undefined) {
      for (const corners of path) painted.lines.push({ colour: this.strokeStyle, width: this.lineWidth, corners });
    } else if (Math.abs(this.lineWidth - 1.8) < 1e-6) {
      painted.points.push([e / devicePixelRatio, f / devicePixelRatio]);
    }
  });
})()`;

export class Canvas {
  private constructor(private readonly frame: Frame | Page) {}

  static async watch(frame: Frame | Page): Promise<Canvas> {
    await frame.locator("#canvas").waitFor();
    await frame.evaluate(watcher);
    // Any redraw will do.
    await frame.evaluate(`document.getElementById("labels").dispatchEvent(new Event("change"))`);
    return new Canvas(frame);
  }

  /** What is on the canvas once the frames that have been asked for are drawn. */
  painted(): Promise<Painted> {
    return this.frame.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(painted))))");
  }

  /** Waits for a picture that passes a test. */
  async until(what: string, holds: (painted: Painted) => boolean): Promise<Painted> {
    for (const deadline = Date.now() + 60_000; Date.now() < deadline; ) {
      const painted = await this.painted();
      if (holds(painted)) {
        return painted;
      }
    }
    assert.fail(`timed out waiting for ${what}`);
  }

  /** The lines in one of the palette's colours. */
  async linesIn(colour: string, painted: Painted): Promise<Pixel[][]> {
    const value = await this.frame.evaluate<string>(`getComputedStyle(document.body).getPropertyValue("--${colour}")`);
    return painted.lines.filter((line) => line.colour === value).map((line) => line.corners);
  }
}

export function at<T>(list: readonly T[], index: number): T {
  const item = list[index];
  assert.ok(item !== undefined, `there is no item ${index} of ${list.length}`);
  return item;
}

export function apart(a: Pixel, b: Pixel): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

export function between(a: Pixel, b: Pixel): { x: number; y: number } {
  return { x: (a[0] + b[0]) / 2, y: (a[1] + b[1]) / 2 };
}
