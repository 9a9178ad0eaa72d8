/** @import { Flex, Layer, Scene, Stress, Vec } from "./scene" */
/** @import { Placed } from "./labels.js" */
import { Camera } from "./camera.js";
import { placeLabels, writeLabels } from "./labels.js";
import { Motion } from "./motion.js";
import { Painter } from "./paint.js";
import { pick } from "./pick.js";

/** The spacing of points, in pixels, from which strokes have their full width. */
const roomy = 45;

/** A scene on a canvas, with one flex and one stress of it. */
export class Stage {
  camera = new Camera();
  /** @type {Motion | undefined} */
  motion;
  /** @type {Layer[]} What there is to draw, in the legend's order. */
  layers = [];
  /** @type {Set<string>} The legend's entries that are turned off. */
  hidden = new Set();
  showsLabels = true;
  /** @type {Vec[]} What a fitted camera shows. */
  framed = [];

  #painter;
  #world = new Float64Array();
  /** @type {Placed[] | undefined} */
  #placed;
  /** @type {Layer[]} */
  #lit = [];

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Scene} scene
   */
  constructor(canvas, scene) {
    this.#painter = new Painter(canvas);
    this.scene = scene;
  }

  /**
   * @param {Flex | undefined} flex
   * @param {Stress | undefined} stress
   */
  compose(flex, stress) {
    const { scene } = this;
    const stressed = new Set(stress?.layers.flatMap((layer) => layer.marks.map((mark) => mark.e)));
    this.layers = scene.layers
      .map((layer) => (layer.replaced ? { ...layer, marks: layer.marks.filter((mark) => !stressed.has(mark.e)) } : layer))
      .concat(stress?.layers ?? [], flex?.layers ?? [])
      .filter((layer) => layer.marks.length > 0);
    this.framed = scene.nodes.slice(0, scene.framed).concat(flex?.nodes ?? []);
    this.#world = Float64Array.from(scene.nodes.concat(flex?.nodes ?? []).flat());
    this.#painter.screen = new Float64Array(this.#world.length);
    this.motion = flex && new Motion(flex, scene.spacing);
    this.#lit = [];
    this.relabel();
  }

  /** Places the labels afresh. They keep their places during a motion, so as not to flicker. */
  relabel() {
    this.#placed = undefined;
  }

  /**
   * Lights up some elements, and no others.
   * @param {(element: number) => boolean} chosen
   */
  light(chosen) {
    const spot = "M-11 0a11 11 0 1 0 22 0a11 11 0 1 0-22 0";
    this.#lit = this.layers
      .map((layer) => ({
        z: 0,
        backdrop: true,
        marks: layer.marks.filter((mark) => mark.e >= 0 && chosen(mark.e)),
        ...(layer.glyph === undefined
          ? { stroke: "cursor", width: layer.fill === undefined ? 10 : 5, fill: layer.fill && "cursor", fillAlpha: 0.25 }
          : { fill: "cursor", width: 0, glyph: spot }),
      }))
      .filter((layer) => layer.marks.length > 0);
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  elementAt(x, y) {
    return pick(this.#painter, this.#visible(), x, y);
  }

  /** Whether the motion has taken the model from its own position. */
  get displaced() {
    return this.motion !== undefined && this.motion.phase !== this.motion.rest;
  }

  #visible() {
    return this.layers.filter((layer) => (layer.stroke ?? layer.fill) !== undefined && this.#shows(layer)).sort((a, b) => a.z - b.z);
  }

  /** @param {{legend?: string, still?: boolean}} layerOrLabel */
  #shows({ legend, still }) {
    return !this.hidden.has(legend ?? "") && !(still && this.displaced);
  }

  draw() {
    const { scene, camera } = this;
    const painter = this.#painter;
    this.motion?.place(scene.nodes, this.#world);
    camera.project(this.#world, painter.screen);
    painter.weight = Math.max(0.2, Math.min(1, (scene.spacing * camera.scale) / roomy));
    painter.depths = scene.spatial ? this.#depths() : undefined;
    painter.clear(camera.width, camera.height);

    const layers = this.#visible();
    for (const layer of [...layers.filter((each) => each.backdrop), ...this.#lit, ...layers.filter((each) => !each.backdrop)]) {
      painter.layer(layer);
    }
    if (this.showsLabels) {
      this.#placed ??= placeLabels(painter, scene.labels, layers, scene.spacing * camera.scale);
      writeLabels(painter, this.#placed.filter(({ label }) => this.#shows(label)));
    }
    if (scene.spatial) {
      painter.triad(camera.axes());
    }
  }

  /** @returns {[number, number]} */
  #depths() {
    let [near, far] = [Infinity, -Infinity];
    for (let node = 0; node < this.scene.framed; node++) {
      near = Math.min(near, this.#painter.screen[3 * node + 2]);
      far = Math.max(far, this.#painter.screen[3 * node + 2]);
    }
    return [near, Math.max(far, near + this.scene.spacing * this.camera.scale)];
  }
}
