/** @import { Scene, Vec } from "./scene" */

/** Room around a fitted model for labels and supports, in pixels. */
const fitPadding = 52;

/** An orthographic camera. It lives in the file's units, so that it outlasts an edit. */
export class Camera {
  width = 1;
  height = 1;
  /** Pixels to a unit of length. */
  scale = 1;
  azimuth = 0;
  elevation = 90;
  /** @type {Vec} What lies in the middle of the canvas. */
  target = [0, 0, 0];
  /** Whether the user has moved it since it was last fitted. */
  moved = false;
  #fittedScale = 1;

  /** @param {Scene} scene */
  face(scene) {
    ({ azimuth: this.azimuth, elevation: this.elevation } = scene.spatial ? scene.view : { azimuth: 0, elevation: 90 });
  }

  /** @returns {[Vec, Vec, Vec]} the directions of rightwards, downwards and away */
  axes() {
    const [a, e] = [(this.azimuth * Math.PI) / 180, (this.elevation * Math.PI) / 180];
    const [sinA, cosA, sinE, cosE] = [Math.sin(a), Math.cos(a), Math.sin(e), Math.cos(e)];
    return [
      [cosA, sinA, 0],
      [sinA * sinE, -cosA * sinE, -cosE],
      [-sinA * cosE, cosA * cosE, -sinE],
    ];
  }

  /**
   * Writes each position's pixel and depth.
   * @param {Float64Array} world three numbers a node
   * @param {Float64Array} screen
   */
  project(world, screen) {
    const [right, down, away] = this.axes();
    const { scale, target } = this;
    for (let i = 0; i < world.length; i += 3) {
      const x = world[i] - target[0];
      const y = world[i + 1] - target[1];
      const z = world[i + 2] - target[2];
      screen[i] = this.width / 2 + scale * (right[0] * x + right[1] * y + right[2] * z);
      screen[i + 1] = this.height / 2 + scale * (down[0] * x + down[1] * y + down[2] * z);
      screen[i + 2] = scale * (away[0] * x + away[1] * y + away[2] * z);
    }
  }

  /**
   * @param {Vec[]} positions
   * @returns {{low: number[], high: number[]}} their box along the camera's axes, from its target
   */
  #box(positions) {
    const low = [Infinity, Infinity, Infinity];
    const high = [-Infinity, -Infinity, -Infinity];
    const [x, y, z] = this.target;
    this.axes().forEach((axis, k) => {
      for (const p of positions) {
        const along = axis[0] * (p[0] - x) + axis[1] * (p[1] - y) + axis[2] * (p[2] - z);
        low[k] = Math.min(low[k], along);
        high[k] = Math.max(high[k], along);
      }
    });
    return { low, high };
  }

  /** @param {Vec[]} positions */
  shows(positions) {
    const { low, high } = this.#box(positions);
    return [this.width, this.height].every((side, k) => Math.max(-low[k], high[k]) * this.scale <= side / 2);
  }

  /**
   * @param {Vec[]} positions
   * @param {number} spacing the size to show where they have none
   */
  fit(positions, spacing) {
    this.moved = false;
    if (positions.length === 0) {
      return;
    }
    const { low, high } = this.#box(positions);
    this.shift(low.map((end, k) => (end + high[k]) / 2));
    const scales = [this.width, this.height].map(
      (side, k) => Math.max(side - 2 * fitPadding, side / 2) / Math.max(high[k] - low[k], spacing / 2),
    );
    this.scale = this.#fittedScale = Math.min(...scales);
  }

  /** @param {number[]} lengths by which to move the target, along the camera's axes */
  shift(lengths) {
    const axes = this.axes();
    lengths.forEach((length, k) => {
      for (let i = 0; i < 3; i++) {
        this.target[i] += length * axes[k][i];
      }
    });
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.shift([-dx / this.scale, -dy / this.scale]);
    this.moved = true;
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  orbit(dx, dy) {
    this.azimuth -= 0.4 * dx;
    this.elevation = Math.max(-90, Math.min(90, this.elevation + 0.4 * dy));
    this.moved = true;
  }

  /**
   * Zooms about a pixel, which stays where it is.
   * @param {number} factor
   */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.scale = Math.max(this.#fittedScale / 100, Math.min(this.#fittedScale * 1e4, this.scale * factor));
    this.pan(x - this.width / 2, y - this.height / 2);
  }
}
