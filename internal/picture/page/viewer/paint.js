/** @import { Layer, Mark, Style, Vec } from "./scene" */

/** The number of shades that show depth. */
const depthSteps = 4;
/** A rasteriser's time grows faster than a path's length, so long ones are drawn in pieces. */
const marksPerPath = 64;
/** Below this weight points would run together, and are left out. */
const crowded = 0.3;

/** @type {Map<string, Path2D>} */
const glyphPaths = new Map();

/** Paints marks on a canvas. */
export class Painter {
  /** Three numbers a node: its pixel and its depth. */
  screen = new Float64Array();
  /** Scales solid strokes. */
  weight = 1;
  /** @type {[number, number] | undefined} The nearest and farthest depth, in a spatial scene. */
  depths;
  width = 0;
  height = 0;
  #ratio = 1;
  #styles = getComputedStyle(document.body);

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    const context = canvas.getContext("2d");
    if (context === null) {
      throw new Error("this browser gives no 2D canvas");
    }
    this.context = context;
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  clear(width, height) {
    const { context } = this;
    [this.width, this.height, this.#ratio] = [width, height, window.devicePixelRatio];
    const [columns, rows] = [Math.round(width * this.#ratio), Math.round(height * this.#ratio)];
    if (context.canvas.width !== columns || context.canvas.height !== rows) {
      [context.canvas.width, context.canvas.height] = [columns, rows];
    }
    context.setTransform(this.#ratio, 0, 0, this.#ratio, 0, 0);
    context.clearRect(0, 0, width, height);
    context.lineCap = context.lineJoin = "round";
  }

  /** @param {string} name */
  colour(name) {
    return this.#styles.getPropertyValue(`--${name}`);
  }

  /** @param {Style} style */
  weightOf(style) {
    return style.solid ? this.weight : 1;
  }

  /**
   * @param {Style} style
   * @param {number} weight
   */
  #use(style, weight) {
    const { context } = this;
    context.strokeStyle = this.colour(style.stroke ?? "ink");
    context.fillStyle = this.colour(style.fill ?? "paper");
    context.lineWidth = style.width * weight;
    context.setLineDash(weight < crowded ? [] : (style.dash ?? []));
    context.lineCap = weight < crowded ? "butt" : "round";
  }

  /** @param {Layer} layer */
  layer(layer) {
    const weight = this.weightOf(layer);
    if (layer.glyph !== undefined && weight < crowded) {
      return;
    }
    /** @type {Mark[][]} */
    const steps = Array.from({ length: depthSteps }, () => []);
    for (const mark of layer.marks) {
      if (this.inSight(mark.n)) {
        steps[layer.solid && !layer.backdrop ? this.#depthStep(mark.n) : 0].push(mark);
      }
    }
    this.#use(layer, layer.glyph === undefined ? weight : 1);
    for (let step = depthSteps - 1; step >= 0; step--) {
      if (layer.glyph === undefined) {
        this.#paths(layer, steps[step], 1 - 0.17 * step);
      } else {
        this.#glyphs(layer, steps[step], weight, 1 - 0.17 * step);
      }
    }
  }

  /**
   * Whether the box around some nodes comes near the canvas.
   * @param {number[]} nodes
   */
  inSight(nodes) {
    const reach = 30;
    let beyond = 0b1111;
    for (const node of nodes) {
      const x = this.screen[3 * node];
      const y = this.screen[3 * node + 1];
      beyond &= (x < -reach ? 1 : 0) | (x > this.width + reach ? 2 : 0) | (y < -reach ? 4 : 0) | (y > this.height + reach ? 8 : 0);
    }
    return beyond === 0;
  }

  /**
   * @param {number[]} nodes
   * @param {number} axis
   */
  middle(nodes, axis) {
    let sum = 0;
    for (const node of nodes) {
      sum += this.screen[3 * node + axis];
    }
    return sum / nodes.length;
  }

  /** @param {number[]} nodes */
  #depthStep(nodes) {
    if (this.depths === undefined) {
      return 0;
    }
    const [near, far] = this.depths;
    return Math.max(0, Math.min(depthSteps - 1, Math.floor((depthSteps * (this.middle(nodes, 2) - near)) / (far - near))));
  }

  /**
   * @param {Style} style
   * @param {Mark[]} marks
   * @param {number} shade
   */
  #paths(style, marks, shade) {
    const { context, screen } = this;
    // Polygons of one path could cancel, and sheets that overlap should look darker.
    const batch = style.fill === undefined ? marksPerPath : 1;
    for (let first = 0; first < marks.length; first += batch) {
      context.beginPath();
      for (const { n: nodes } of marks.slice(first, first + batch)) {
        context.moveTo(screen[3 * nodes[0]], screen[3 * nodes[0] + 1]);
        for (let i = 1; i < nodes.length; i++) {
          context.lineTo(screen[3 * nodes[i]], screen[3 * nodes[i] + 1]);
        }
      }
      if (style.fill !== undefined) {
        context.closePath();
      }
      this.#finish(style, shade);
    }
  }

  /**
   * @param {Style} style
   * @param {number} shade
   * @param {[] | [Path2D]} path the current one, if none is given
   */
  #finish(style, shade, ...path) {
    const { context } = this;
    if (style.fill !== undefined) {
      context.globalAlpha = style.fillAlpha ?? 1;
      if (path.length === 0) {
        context.fill();
      } else {
        context.fill(path[0]);
      }
    }
    // In a crowded picture the rim of a tint is most of the work, and cannot be seen.
    if (style.stroke !== undefined && (style.fill === undefined || this.weightOf(style) >= crowded)) {
      context.globalAlpha = shade;
      if (path.length === 0) {
        context.stroke();
      } else {
        context.stroke(path[0]);
      }
    }
    context.globalAlpha = 1;
  }

  /**
   * The angle from a mark's first node to its second. One straight behind the first gives downwards.
   * @param {number[]} nodes
   */
  bearing(nodes) {
    if (nodes.length < 2) {
      return 0;
    }
    const dx = this.screen[3 * nodes[1]] - this.screen[3 * nodes[0]];
    const dy = this.screen[3 * nodes[1] + 1] - this.screen[3 * nodes[0] + 1];
    return Math.hypot(dx, dy) < 0.01 ? Math.PI / 2 : Math.atan2(dy, dx);
  }

  /**
   * @param {Style} style
   * @param {Mark[]} marks
   * @param {number} weight
   * @param {number} shade
   */
  #glyphs(style, marks, weight, shade) {
    for (const { n: nodes } of marks) {
      this.#glyph(style, this.screen[3 * nodes[0]], this.screen[3 * nodes[0] + 1], this.bearing(nodes), weight, shade);
    }
  }

  /**
   * @param {Style} style
   * @param {number} x
   * @param {number} y
   * @param {number} turn
   */
  #glyph(style, x, y, turn, size = 1, shade = 1) {
    const data = style.glyph ?? "";
    const path = glyphPaths.get(data) ?? new Path2D(data);
    glyphPaths.set(data, path);
    const ratio = this.#ratio;
    const [sin, cos] = [ratio * size * Math.sin(turn), ratio * size * Math.cos(turn)];
    this.context.setTransform(cos, sin, -sin, cos, ratio * x, ratio * y);
    this.#finish(style, shade, path);
    this.context.setTransform(ratio, 0, 0, ratio, 0, 0);
  }

  /**
   * Fills the canvas with a legend's sample: the first line or sheet of some styles, and its glyph.
   * @param {Style[]} styles
   */
  sample(styles) {
    this.clear(36, 26);
    const line = styles.find((style) => style.glyph === undefined);
    if (line !== undefined) {
      const sheet = line.fill !== undefined;
      this.screen = Float64Array.from(sheet ? [7, 18, 0, 25, 18, 0, 29, 8, 0, 11, 8, 0] : [5, 13, 0, 31, 13, 0]);
      this.#use(line, Math.min(1, 9 / line.width));
      this.#paths(line, [{ e: -1, n: sheet ? [0, 1, 2, 3] : [0, 1] }], 1);
    }
    const glyph = styles.find((style) => style.glyph !== undefined && (line === undefined || style.sample !== undefined));
    if (glyph !== undefined) {
      const [x, y, turn] = glyph.sample === "tip" ? [29, 13, Math.PI] : glyph.sample === "standing" ? [18, 3, Math.PI / 2] : [18, 13, 0];
      this.#use(glyph, 1);
      this.#glyph({ ...glyph, glyph: glyph.icon ?? glyph.glyph }, x, y, turn, glyph.sample === "standing" ? 0.85 : 1);
    }
  }

  /**
   * Shows in a corner which way the axes point.
   * @param {Vec[]} axes the camera's
   */
  triad([right, down]) {
    const { context } = this;
    const [x, y] = [this.width - 48, 46];
    this.#use({ z: 0, stroke: "muted", fill: "muted", width: 1 }, 1);
    context.font = "11px system-ui, sans-serif";
    context.textAlign = "center";
    context.textBaseline = "middle";
    ["x", "y", "z"].forEach((name, k) => {
      context.stroke(new Path2D(`M${x} ${y}l${(20 * right[k]).toFixed(2)} ${(20 * down[k]).toFixed(2)}`));
      context.fillText(name, x + 28 * right[k], y + 28 * down[k]);
    });
  }
}
