/** @import { Label, Layer } from "./scene" */
/** @import { Painter } from "./paint.js" */

/** @typedef {{label: Label, dx: number, dy: number}} Placed a label's middle, from that of its nodes */
/** @typedef {{x: number, y: number, price: number}} Candidate a middle to try, and the price of its not being the first choice */

/** The side of a square of the map of what is drawn, in pixels. */
const square = 3;
/** The cost of a square that a label may not cover. A line's is 1. */
const blocked = 255;
const mostLabels = 600;
/** Among many labels, one that is nearly as wide as the points are apart could belong to either, and is left out. */
const [manyLabels, leastBetween] = [40, 22];
/** The directions in which a label is tried, the best first. */
const sides = [[1, -1], [-1, -1], [1, 1], [-1, 1], [0, -1], [0, 1], [1, 0], [-1, 0]];

/** Maps what a label should not cover. Boxes are a middle and half a width and height. */
class Occupancy {
  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.columns = Math.ceil(width / square);
    this.rows = Math.ceil(height / square);
    this.costs = new Uint8Array(this.columns * this.rows);
  }

  /**
   * Visits the squares under a box, and tells whether all of it lies on the map.
   * @param {number[]} box
   * @param {(index: number) => void} visit
   */
  #each([x, y, w, h], visit) {
    const [left, right, top, bottom] = [x - w, x + w, y - h, y + h].map((edge) => Math.floor(edge / square));
    for (let row = Math.max(top, 0); row <= Math.min(bottom, this.rows - 1); row++) {
      for (let column = Math.max(left, 0); column <= Math.min(right, this.columns - 1); column++) {
        visit(row * this.columns + column);
      }
    }
    return left >= 0 && top >= 0 && right < this.columns && bottom < this.rows;
  }

  /** @param {number[]} box */
  block(box) {
    this.#each(box, (i) => (this.costs[i] = blocked));
  }

  /**
   * @param {Float64Array} screen
   * @param {number} from
   * @param {number} to
   */
  cross(screen, from, to) {
    const [x, y] = [screen[3 * from] / square, screen[3 * from + 1] / square];
    const [dx, dy] = [screen[3 * to] / square - x, screen[3 * to + 1] / square - y];
    const steps = Math.min(Math.ceil(2 * Math.hypot(dx, dy)) + 1, 4000);
    for (let t = 0; t <= steps; t++) {
      const column = Math.floor(x + (dx * t) / steps);
      const row = Math.floor(y + (dy * t) / steps);
      if (column >= 0 && column < this.columns && row >= 0 && row < this.rows) {
        this.costs[row * this.columns + column] ||= 1;
      }
    }
  }

  /**
   * Lines that come near count a little too.
   * @param {number[]} box
   */
  #cost([x, y, w, h]) {
    let sum = 0;
    const inside = this.#each([x, y, w, h], (i) => (sum += this.costs[i] === blocked ? Infinity : this.costs[i]));
    this.#each([x, y, w + 4, h + 4], (i) => (sum += 0.3 * Math.min(this.costs[i], 1)));
    return inside ? sum : Infinity;
  }

  /**
   * Finds the emptiest place for a box.
   * @param {Candidate[]} candidates by rising price
   * @param {number} w
   * @param {number} h
   */
  place(candidates, w, h) {
    let best;
    let least = Infinity;
    for (const { x, y, price } of candidates) {
      const cost = price < least ? this.#cost([x, y, w, h]) + price : Infinity;
      if (cost < least) {
        [best, least] = [[x, y, w, h], cost];
      }
    }
    return best;
  }
}

/**
 * @param {number[]} box about the spot
 * @returns {Candidate[]}
 */
function aroundSpot([x, y, w, h]) {
  return [7, 11, 16, 23].flatMap((gap, ring) =>
    sides.map(([across, down], i) => {
      const out = gap / Math.hypot(across, down);
      return { x: x + across * (out + w), y: y + down * (out + h), price: 4 * ring + 0.1 * i };
    }),
  );
}

/**
 * Keeps a label beside its own line, where it cannot be taken for another's.
 * @param {number[]} box about the line's middle
 * @param {number} dx
 * @param {number} dy from one end of the line to the other
 * @returns {Candidate[]}
 */
function alongLine([x, y, w, h], dx, dy) {
  const turn = Math.atan(dy / (dx || 1e-9));
  const [across, down] = [Math.sin(turn), -Math.cos(turn)];
  const out = 7 + Math.abs(across) * w + Math.abs(down) * h;
  return [0, -0.1, 0.1, -0.2, 0.2, -0.3, 0.3].flatMap((t, i) =>
    [out, -out].map((side, k) => ({ x: x + t * dx + side * across, y: y + t * dy + side * down, price: 1.1 * i + 0.5 * k })),
  );
}

/**
 * @param {Painter} painter
 * @param {Layer[]} layers
 */
function occupancyOf(painter, layers) {
  const { screen } = painter;
  const map = new Occupancy(painter.width, painter.height);
  for (const layer of layers.filter((each) => !each.backdrop)) {
    const reach = 0.8 * (layer.reach ?? 0) * painter.weightOf(layer);
    for (const { n: nodes } of layer.marks.filter((mark) => painter.inSight(mark.n))) {
      if (layer.glyph === undefined) {
        nodes.slice(1).forEach((node, i) => {
          map.cross(screen, nodes[i], node);
        });
      } else {
        const [turn, offset] = [painter.bearing(nodes), layer.offset ?? 0];
        map.block([screen[3 * nodes[0]] + offset * Math.cos(turn), screen[3 * nodes[0] + 1] + offset * Math.sin(turn), reach, reach]);
      }
    }
  }
  return map;
}

/** @param {Label} label */
function fontOf(label) {
  return `${label.name ? "600 13px" : "12px"} system-ui, Helvetica, Arial, sans-serif`;
}

/**
 * Places the labels that find room.
 * @param {Painter} painter
 * @param {Label[]} labels
 * @param {Layer[]} layers
 * @param {number} spacing of the points, in pixels
 * @returns {Placed[]}
 */
export function placeLabels(painter, labels, layers, spacing) {
  const room = labels.length > manyLabels ? spacing - leastBetween : Infinity;
  const wanted = labels.filter((label) => (label.urgent ?? room > 8) && painter.inSight(label.nodes)).slice(0, mostLabels);
  if (wanted.length === 0) {
    return [];
  }
  // Where lines run together there is no clear place to look for.
  const map = occupancyOf(painter, room > 8 ? layers : []);
  const placed = [];
  for (const label of wanted) {
    painter.context.font = fontOf(label);
    const [x, y] = [painter.middle(label.nodes, 0), painter.middle(label.nodes, 1)];
    const [w, h] = [painter.context.measureText(label.text).width / 2 + 1, 6.5];
    if (!label.urgent && 2 * w > room) {
      continue;
    }
    const span = (/** @type {number} */ axis) => painter.screen[3 * label.nodes[1] + axis] - painter.screen[3 * label.nodes[0] + axis];
    const box = map.place(label.nodes.length === 2 ? alongLine([x, y, w, h], span(0), span(1)) : aroundSpot([x, y, w, h]), w, h);
    if (box !== undefined) {
      map.block(box);
      placed.push({ label, dx: box[0] - x, dy: box[1] - y });
    }
  }
  return placed;
}

/**
 * Writes each label over a stroke of the background, so that a line it must cross does not spoil it.
 * @param {Painter} painter
 * @param {Placed[]} placed
 */
export function writeLabels(painter, placed) {
  const { context } = painter;
  context.textAlign = "center";
  context.textBaseline = "middle";
  context.strokeStyle = painter.colour("paper");
  context.lineWidth = 3;
  context.setLineDash([]);
  for (const { label, dx, dy } of placed) {
    const [x, y] = [painter.middle(label.nodes, 0) + dx, painter.middle(label.nodes, 1) + dy + 0.5];
    context.font = fontOf(label);
    context.fillStyle = painter.colour(label.colour);
    context.strokeText(label.text, x, y);
    context.fillText(label.text, x, y);
  }
}
