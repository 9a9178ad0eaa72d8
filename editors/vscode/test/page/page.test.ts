// Tests the page of `riglint draw` in headless Chromium. Run it with .ci/test-pictures.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium, type Page } from "playwright-core";
import { apart, at, between, Canvas, type Painted } from "./canvas";

const root = path.resolve(__dirname, "../../../..");
const scratch = mkdtempSync(path.join(tmpdir(), "riglint-"));
const riglint = path.join(scratch, "riglint");
execFileSync("go", ["build", "-o", riglint, "./cmd/riglint"], { cwd: root });
const browser = chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  args: ["--host-resolver-rules=MAP * ~NOTFOUND"],
});

after(async () => {
  await (await browser).close();
  rmSync(scratch, { recursive: true });
});

function example(name: string): string {
  return readFileSync(path.join(root, "examples", name), "utf8");
}

/** Draws a model and opens its page, which must ask for nothing and report no error. */
async function withPage(name: string, model: string, use: (page: Page, canvas: Canvas) => Promise<void>): Promise<void> {
  const [source, picture] = [path.join(scratch, name), path.join(scratch, "page.html")];
  writeFileSync(source, model);
  execFileSync(riglint, ["draw", source, "-o", picture]);
  const page = await (await browser).newPage({ viewport: { width: 1000, height: 760 } });
  const trouble: string[] = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("request", (request) => request.url().endsWith("/page.html") || trouble.push(request.url()));
  await page.goto(pathToFileURL(picture).href);
  await use(page, await Canvas.watch(page));
  assert.deepEqual(trouble, []);
  await page.close();
}

/** Plays the chosen flex, and returns what was painted in some different frames of it. */
async function play(page: Page, canvas: Canvas, count: number): Promise<Painted[]> {
  await page.getByRole("button", { name: "Play" }).click();
  const frames = [await canvas.painted()];
  while (frames.length < count) {
    const last = at(frames, frames.length - 1).frame;
    frames.push(await canvas.until("the next frame", ({ frame }) => frame > last + 2));
  }
  return frames;
}

function farthest(frames: Painted[], rest: Painted): number {
  return Math.max(...frames.flatMap(({ points }) => points.map((point, i) => apart(point, at(rest.points, i)))));
}

for (const [name, bars] of [["four-bar.rig", 5], ["peaucellier.rig", 7], ["iris.rig", 4]] as const) {
  test(`a traced motion keeps the length of every bar of ${name}`, () =>
    withPage(name, example(name), async (page, canvas) => {
      const lengths = async (painted: Painted) => (await canvas.linesIn("ink", painted)).map((ends) => apart(at(ends, 0), at(ends, 1)));
      const rest = await canvas.painted();
      const wanted = await lengths(rest);
      assert.equal(wanted.length, bars);

      const frames = await play(page, canvas, 30);
      assert.match(await page.getByRole("status").innerText(), /^Traced motion/);
      // The slider reaches the whole path, however slowly this machine plays it.
      for (let step = 0; step <= 37; step++) {
        await page.getByRole("slider").fill(String(Number((step / 37).toFixed(4))));
        frames.push(await canvas.painted());
      }
      assert.ok(farthest(frames.slice(0, 30), rest) > 20, "it hardly moves");
      for (const frame of frames) {
        const got = await lengths(frame);
        assert.equal(got.length, bars);
        got.forEach((length, i) => {
          assert.ok(Math.abs(length / at(wanted, i) - 1) < 1e-3, `bar ${i} is ${length} pixels long, and was ${at(wanted, i)}`);
        });
      }
    }));
}

test("a shaky model wobbles, says that it is first-order, and comes back", () =>
  withPage("tightrope.rig", example("tightrope.rig"), async (page, canvas) => {
    const rest = await canvas.painted();
    assert.ok(farthest(await play(page, canvas, 12), rest) > 10);
    assert.match(await page.getByRole("status").innerText(), /^First-order wobble.*no further/);
    await page.getByRole("button", { name: "Stop", exact: true }).click();
    assert.deepEqual((await canvas.painted()).points, rest.points);
  }));

test("a stress can be chosen, and the legend hides what it names", () =>
  withPage("gate.rig", example("gate.rig"), async (page, canvas) => {
    const counts = async () => {
      const painted = await canvas.painted();
      return Promise.all(["ink", "pulled", "pushed"].map(async (colour) => (await canvas.linesIn(colour, painted)).length));
    };
    // The diagonals work against the four sides.
    assert.deepEqual((await counts()).sort(), [0, 2, 4]);
    await page.getByLabel("Self-stress").selectOption("No stress");
    assert.deepEqual(await counts(), [6, 0, 0]);
    await page.getByRole("button", { name: "distance" }).click();
    assert.deepEqual(await counts(), [0, 0, 0]);
  }));

test("dragging pans a plane model, the wheel zooms about the pointer, and Fit undoes both", () =>
  withPage("gate.rig", example("gate.rig"), async (page, canvas) => {
    const box = await page.locator("#canvas").boundingBox();
    assert.ok(box);
    const rest = (await canvas.painted()).points;
    const [x, y] = [Math.round(at(rest, 0)[0]), Math.round(at(rest, 0)[1])];
    await page.mouse.move(box.x + x, box.y + y);
    await page.mouse.down();
    await page.mouse.move(box.x + x + 40, box.y + y - 30, { steps: 3 });
    await page.mouse.up();
    await page.mouse.wheel(0, 200);
    const { points } = await canvas.until("the zoom", (now) => apart(at(now.points, 0), at(now.points, 1)) < 0.8 * apart(at(rest, 0), at(rest, 1)));
    assert.ok(apart(at(points, 0), [x + 40, y - 30]) < 2);

    await page.getByRole("button", { name: "Fit" }).click();
    assert.ok(apart(at((await canvas.painted()).points, 2), at(rest, 2)) < 1e-6);
    const middle = between(at(rest, 0), at(rest, 1));
    await page.mouse.move(box.x + middle.x - 60, box.y + middle.y);
    assert.match(await page.locator("#tip").innerText(), /^distance Hinge Toe.*\(line 8\)$/);
  }));

test("dragging orbits a spatial model", () =>
  withPage("mast.rig", "point A = (0, 0, -1)\npoint B = (0, 0, 1)\npoint C = (0.3, 0, 0)\ndistance A B", async (page, canvas) => {
    const height = async () => {
      const ends = at(await canvas.linesIn("ink", await canvas.painted()), 0);
      return apart(at(ends, 0), at(ends, 1));
    };
    assert.ok((await height()) > 100);
    await page.mouse.move(200, 200);
    await page.mouse.down();
    await page.mouse.move(200, 600, { steps: 4 });
    await page.mouse.up();
    assert.ok((await height()) < 1e-6, "from straight above, the mast has no height");
  }));

test("a file's name stays text", () => {
  const name = `<img src=x onerror=alert(1)>&"{{scene}}<!--<script>.rig`;
  return withPage(name, "point A # </script><img src=x>\npoint B\ndistance A B", async (page, canvas) => {
    assert.equal(await page.title(), name);
    assert.equal(await page.getByRole("heading").innerText(), name);
    assert.equal(await page.locator("img").count(), 0);
    assert.deepEqual((await canvas.painted()).texts.slice(0, 2), ["A", "B"]);
  });
});

test("of 10,000 points, zooming in draws only those in sight, with their names", () => {
  const grid = `for i in 1..100 {
    for j in 1..100 {
      point P[i, j] = (i + 0.2 * sin(97 * i * j), j + 0.2 * cos(53 * i + 31 * j * j))
    }
  }
  for i in 1..99 {
    for j in 1..99 {
      distance P[i, j] P[i + 1, j]
      distance P[i, j] P[i, j + 1]
      distance P[i + 1, j] P[i, j + 1]
    }
  }`;
  return withPage("grid.rig", grid, async (page, canvas) => {
    const whole = await canvas.painted();
    assert.ok(whole.lines.length >= 3 * 99 * 99);
    assert.deepEqual(whole.texts, []);
    await page.locator("#canvas").focus();
    for (let i = 0; i < 14; i++) {
      await page.keyboard.press("+");
    }
    const close = await canvas.painted();
    assert.ok(close.points.length > 20 && close.points.length < 500, `${close.points.length} points are drawn`);
    assert.ok(close.texts.includes("P[50,50]"));
  });
});
