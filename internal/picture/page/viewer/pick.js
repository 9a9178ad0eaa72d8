/** @import { Layer } from "./scene" */
/** @import { Painter } from "./paint.js" */

/** How near a line the pointer must come, in pixels. */
const pickRadius = 7;

/**
 * Returns the element at a pixel, or -1. Glyphs come before lines, and the inside of a plane last.
 * @param {Painter} painter
 * @param {Layer[]} layers from the back
 * @param {number} x
 * @param {number} y
 */
export function pick(painter, layers, x, y) {
  let [best, least] = [-1, pickRadius];
  for (const layer of layers) {
    for (const { e: element, n: nodes } of layer.marks) {
      if (element < 0) {
        continue;
      }
      const distance = layer.glyph === undefined ? distanceToPath(painter.screen, nodes, layer.fill !== undefined, x, y) : distanceToGlyph(painter, layer, nodes, x, y);
      if (distance <= least) {
        [best, least] = [element, distance];
      }
    }
  }
  return best;
}

/**
 * Inside a glyph it is negative, and the more so the smaller the glyph, so that a point wins over the ring around it.
 * @param {Painter} painter
 * @param {Layer} layer
 * @param {number[]} nodes
 * @param {number} x
 * @param {number} y
 */
function distanceToGlyph(painter, layer, nodes, x, y) {
  const [turn, offset] = [painter.bearing(nodes), layer.offset ?? 0];
  const reach = (layer.reach ?? 0) * painter.weightOf(layer);
  const dx = painter.screen[3 * nodes[0]] + offset * Math.cos(turn) - x;
  const dy = painter.screen[3 * nodes[0] + 1] + offset * Math.sin(turn) - y;
  const distance = Math.hypot(dx, dy);
  return distance <= reach ? distance / 1000 - 1 / reach : distance;
}

/**
 * @param {Float64Array} screen
 * @param {number[]} nodes
 * @param {boolean} closed
 * @param {number} x
 * @param {number} y
 */
function distanceToPath(screen, nodes, closed, x, y) {
  let least = Infinity;
  let inside = false;
  for (let i = closed ? 0 : 1; i < nodes.length; i++) {
    const from = 3 * nodes[(i + nodes.length - 1) % nodes.length];
    const ax = screen[from] - x;
    const ay = screen[from + 1] - y;
    const dx = screen[3 * nodes[i]] - screen[from];
    const dy = screen[3 * nodes[i] + 1] - screen[from + 1];
    const t = Math.max(0, Math.min(1, -(ax * dx + ay * dy) / (dx * dx + dy * dy || 1)));
    least = Math.min(least, Math.sqrt((ax + t * dx) ** 2 + (ay + t * dy) ** 2));
    if (ay > 0 !== ay + dy > 0 && ax - (ay * dx) / dy > 0) {
      inside = !inside;
    }
  }
  // A face's outline lies under its bars, which must win there.
  return closed ? (inside ? pickRadius : least + pickRadius / 2) : least;
}
