/** @import { Camera } from "./camera.js" */

/**
 * @typedef {object} Listener
 * @property {() => boolean} spatial whether a plain drag orbits
 * @property {() => void} moved the camera has moved
 * @property {(at?: [number, number]) => void} hovered
 * @property {(x: number, y: number) => void} clicked
 */

/** A press that travels less than this, in pixels, is a click. */
const clickSlack = 4;

/**
 * Lets a mouse, a pen, fingers and the keyboard move the camera.
 * @param {HTMLCanvasElement} canvas
 * @param {Camera} camera
 * @param {Listener} listener
 */
export function listenForGestures(canvas, camera, listener) {
  /** @type {(dx: number, dy: number, pans: boolean) => void} */
  const drag = (dx, dy, pans) => {
    camera[listener.spatial() && !pans ? "orbit" : "pan"](dx, dy);
    listener.moved();
  };
  /** @type {(factor: number, x?: number, y?: number) => void} */
  const zoom = (factor, x, y) => {
    camera.zoom(factor, x, y);
    listener.moved();
  };
  listenToPointers(canvas, listener, drag, zoom);
  canvas.addEventListener("contextmenu", (event) => {
    event.preventDefault();
  });
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A pinch on a touchpad arrives as small steps with Ctrl held.
      const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30) * (event.ctrlKey ? 5 : 1);
      zoom(Math.exp(-Math.max(-400, Math.min(400, pixels)) / 500), event.offsetX, event.offsetY);
    },
    { passive: false },
  );
  canvas.addEventListener("keydown", (event) => {
    const step = new Map([["ArrowLeft", [-25, 0]], ["ArrowRight", [25, 0]], ["ArrowUp", [0, -25]], ["ArrowDown", [0, 25]]]).get(event.key);
    const factor = new Map([["+", 1.25], ["=", 1.25], ["-", 0.8]]).get(event.key);
    if (event.ctrlKey || event.metaKey || event.altKey) {
      return;
    }
    if (step !== undefined) {
      drag(step[0], step[1], event.shiftKey);
    } else if (factor !== undefined) {
      zoom(factor);
    }
  });
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Listener} listener
 * @param {(dx: number, dy: number, pans: boolean) => void} drag
 * @param {(factor: number, x: number, y: number) => void} zoom
 */
function listenToPointers(canvas, listener, drag, zoom) {
  /** @type {Map<number, [number, number]>} */
  const pressed = new Map();
  let dragging = false;
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, [event.offsetX, event.offsetY]);
    dragging = pressed.size > 1;
  });
  canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y, shiftKey, buttons }) => {
    const before = pressed.get(pointerId);
    if (before === undefined) {
      listener.hovered([x, y]);
      return;
    }
    const [dx, dy] = [x - before[0], y - before[1]];
    if (!dragging && Math.hypot(dx, dy) < clickSlack) {
      return;
    }
    dragging = true;
    pressed.set(pointerId, [x, y]);
    listener.hovered();
    const other = [...pressed].find(([id]) => id !== pointerId)?.[1];
    if (other === undefined) {
      drag(dx, dy, shiftKey || buttons > 1);
      return;
    }
    drag(dx / 2, dy / 2, true);
    const spans = [[x, y], before].map((at) => Math.max(Math.hypot(at[0] - other[0], at[1] - other[1]), 1));
    zoom(spans[0] / spans[1], (x + other[0]) / 2, (y + other[1]) / 2);
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && !dragging && event.button === 0) {
      listener.clicked(event.offsetX, event.offsetY);
    }
  });
  canvas.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  canvas.addEventListener("pointerleave", () => {
    listener.hovered();
  });
}
