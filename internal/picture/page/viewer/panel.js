/** @import { Layer, Style } from "./scene" */
import { Painter } from "./paint.js";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) {
    throw new Error(`the page lacks #${id}`);
  }
  return element;
}

/** The parts of page.html. A scene's text only ever enters them as text. */
export const ui = {
  title: byId("title", HTMLElement),
  summary: byId("summary", HTMLElement),
  motion: byId("motion", HTMLElement),
  flex: byId("flex", HTMLSelectElement),
  play: byId("play", HTMLButtonElement),
  phase: byId("phase", HTMLInputElement),
  stress: byId("stress", HTMLSelectElement),
  labels: byId("labels", HTMLInputElement),
  fit: byId("fit", HTMLButtonElement),
  canvas: byId("canvas", HTMLCanvasElement),
  caption: byId("caption", HTMLElement),
  tip: byId("tip", HTMLElement),
  legend: byId("legend", HTMLElement),
  help: byId("help", HTMLElement),
  scene: byId("scene", HTMLScriptElement),
};

/**
 * Lists some choices after one for none. The user's own choice is kept whenever it is on offer.
 * @param {HTMLSelectElement} select
 * @param {string} none
 * @param {{name: string}[]} choices
 * @param {number} first the choice to start with, or -1
 */
export function offer(select, none, choices, first) {
  const names = [none, ...choices.map((choice) => choice.name)];
  const kept = names.indexOf(select.dataset.chosen ?? "");
  select.replaceChildren(...names.map((name) => new Option(name, name)));
  select.selectedIndex = kept >= 0 ? kept : first + 1;
}

/**
 * Gives each named style a button that hides and shows its marks.
 * @param {Layer[]} layers
 * @param {Set<string>} hidden
 * @param {() => void} changed
 */
export function fillLegend(layers, hidden, changed) {
  /** @type {Map<string, Style[]>} */
  const entries = new Map();
  for (const layer of layers) {
    if (layer.legend !== undefined && layer.sample !== "never") {
      entries.set(layer.legend, [...(entries.get(layer.legend) ?? []), layer]);
    }
  }
  const buttons = [...entries].map(([name, styles]) => {
    const button = document.createElement("button");
    const sample = document.createElement("canvas");
    new Painter(sample).sample(styles);
    button.append(sample, name);
    button.title = "Hide or show";
    button.ariaPressed = String(!hidden.has(name));
    button.addEventListener("click", () => {
      if (!hidden.delete(name)) {
        hidden.add(name);
      }
      button.ariaPressed = String(!hidden.has(name));
      changed();
    });
    return button;
  });
  ui.legend.replaceChildren(...buttons);
}

/**
 * Shows some text beside a pixel of the canvas, on the side that has more room.
 * @param {string} text
 * @param {[number, number]} at
 */
export function showTip(text, [x, y]) {
  const { tip, canvas } = ui;
  tip.textContent = text;
  tip.hidden = false;
  tip.style.left = "0";
  tip.style.left = `${Math.max(0, Math.min(x + 12, canvas.clientWidth - tip.offsetWidth - 4))}px`;
  tip.style.top = `${y > canvas.clientHeight - 60 ? y - 12 - tip.offsetHeight : y + 16}px`;
}
