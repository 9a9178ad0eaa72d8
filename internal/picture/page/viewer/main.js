/** @import { FromEditor, Scene } from "./scene" */
import { listenForGestures } from "./gestures.js";
import { fillLegend, offer, showTip, ui } from "./panel.js";
import { Stage } from "./stage.js";

const editor = typeof acquireVsCodeApi === "undefined" ? undefined : acquireVsCodeApi();

/** @param {string} json */
function parseScene(json) {
  /** @type {unknown} */
  const scene = JSON.parse(json);
  return /** @type {Scene} */ (scene);
}

const stage = new Stage(ui.canvas, parseScene(ui.scene.text));
const { camera } = stage;

let playing = false;
/** @type {number | undefined} When the last frame of a playing motion was drawn. */
let lastFrame;
let frameAsked = false;
/** The first and last line that the editor's selection covers. */
let cursorLines = [-1, -1];
let hovered = -1;
let layout = { window: "", middle: 0 };

function redraw() {
  if (!frameAsked) {
    frameAsked = true;
    requestAnimationFrame(drawFrame);
  }
}

/** @param {number} now */
function drawFrame(now) {
  frameAsked = false;
  if (playing) {
    stage.motion?.advance(Math.min(now - (lastFrame ?? now), 250) / 1000);
    redraw();
  }
  lastFrame = playing ? now : undefined;
  stage.draw();
  ui.phase.valueAsNumber = stage.motion?.phase ?? 0.5;
  const caption = playing || stage.displaced ? (chosen(ui.flex, stage.scene.flexes)?.caption ?? "") : "";
  if (ui.caption.textContent !== caption) {
    ui.caption.textContent = caption;
  }
}

function rearrange() {
  stage.relabel();
  redraw();
}

/**
 * @template T
 * @param {HTMLSelectElement} select
 * @param {T[]} choices
 */
function chosen(select, choices) {
  return select.selectedIndex > 0 ? choices[select.selectedIndex - 1] : undefined;
}

function fit() {
  camera.fit(stage.framed, stage.scene.spacing);
  rearrange();
}

function light() {
  const { elements } = stage.scene;
  stage.light((i) => i === hovered || (elements[i].line >= cursorLines[0] && elements[i].line <= cursorLines[1]));
  redraw();
}

/**
 * Stopping returns the model to its own position.
 * @param {boolean} on
 */
function play(on) {
  playing = on && stage.motion !== undefined;
  ui.play.textContent = playing ? "Stop" : "Play";
  if (!playing) {
    stage.motion?.seek(stage.motion.rest);
  }
  redraw();
}

function compose() {
  stage.compose(chosen(ui.flex, stage.scene.flexes), chosen(ui.stress, stage.scene.stresses));
  ui.play.disabled = ui.phase.disabled = stage.motion === undefined;
  drawLegend();
  play(playing);
  light();
  if (!camera.moved && !camera.shows(stage.framed)) {
    fit();
  }
}

function drawLegend() {
  fillLegend(stage.layers, stage.hidden, rearrange);
}

/**
 * Shows a scene. One that follows an edit keeps the camera, unless there was nothing like it to look at.
 * @param {Scene} scene
 */
function show(scene) {
  const fresh = scene === stage.scene || scene.spatial !== stage.scene.spatial || stage.scene.framed < 2;
  stage.scene = scene;
  hovered = -1;
  ui.tip.hidden = true;
  document.title = ui.title.textContent = scene.title;
  ui.summary.textContent = scene.summary;
  ui.help.textContent = [
    scene.spatial ? "Drag to orbit, Shift-drag to pan, scroll to zoom." : "Drag to pan, scroll to zoom.",
    editor ? "Click a part to go to its line." : "Point at a part to see its line.",
  ].join(" ");
  offer(ui.flex, "No flex", scene.flexes, scene.flex);
  offer(ui.stress, "No stress", scene.stresses, scene.stress);
  ui.motion.hidden = scene.flexes.length === 0;
  ui.stress.hidden = scene.stresses.length === 0;
  if (fresh) {
    camera.face(scene);
  }
  compose();
  if (fresh) {
    fit();
  }
}

/** @param {[number, number]} [at] */
function hover(at) {
  const element = at === undefined ? -1 : stage.elementAt(...at);
  ui.tip.hidden = true;
  ui.canvas.classList.toggle("over", element >= 0);
  if (at !== undefined && element >= 0) {
    const { text, line } = stage.scene.elements[element];
    showTip(`${text} (line ${line + 1})`, at);
  }
  if (element !== hovered) {
    hovered = element;
    light();
  }
}

/**
 * @param {number} x
 * @param {number} y
 */
function click(x, y) {
  hover([x, y]);
  if (hovered >= 0) {
    editor?.postMessage({ line: stage.scene.elements[hovered].line });
  }
}

function resize() {
  const { top, width, height } = ui.canvas.getBoundingClientRect();
  const now = { window: `${window.innerWidth} ${window.innerHeight}`, middle: top + height / 2 };
  [camera.width, camera.height] = [Math.max(width, 1), Math.max(height, 1)];
  if (now.window === layout.window) {
    // An edit has changed the height of the controls or the legend, which must not shift the model.
    camera.shift([0, (now.middle - layout.middle) / camera.scale]);
  }
  if (!camera.moved && (now.window !== layout.window || !camera.shows(stage.framed))) {
    fit();
  }
  layout = now;
  rearrange();
}

function recolour() {
  drawLegend();
  redraw();
}

listenForGestures(ui.canvas, camera, { spatial: () => stage.scene.spatial, moved: rearrange, hovered: hover, clicked: click });
for (const select of [ui.flex, ui.stress]) {
  select.addEventListener("change", () => {
    select.dataset.chosen = select.value;
    compose();
  });
}
ui.fit.addEventListener("click", fit);
ui.play.addEventListener("click", () => {
  play(!playing);
});
ui.phase.addEventListener("input", () => {
  const phase = ui.phase.valueAsNumber;
  play(false);
  stage.motion?.seek(phase);
});
ui.labels.addEventListener("change", () => {
  stage.showsLabels = ui.labels.checked;
  redraw();
});
window.addEventListener("keydown", ({ key, target, ctrlKey, metaKey }) => {
  if (key === " " && (target === ui.canvas || target === document.body)) {
    play(!playing);
  } else if (key === "0" && !ctrlKey && !metaKey) {
    fit();
  }
});
new ResizeObserver(resize).observe(ui.canvas);
new MutationObserver(recolour).observe(document.body, { attributeFilter: ["class"] });
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", recolour);

show(stage.scene);

if (editor !== undefined) {
  window.addEventListener("message", (/** @type {MessageEvent<FromEditor>} */ { data }) => {
    if ("scene" in data) {
      show(parseScene(data.scene));
    } else if ("problem" in data) {
      ui.summary.textContent = data.problem;
    } else {
      cursorLines = data.lines;
      light();
    }
  });
  editor.postMessage({ ready: true });
}
