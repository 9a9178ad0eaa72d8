/** @import { Flex, Vec } from "./scene" */

/** Plays one flex. Its phase runs from 0 to 1 over the whole range of the motion. */
export class Motion {
  /** @type {Flex} */
  #flex;
  /** @type {Vec[][]} */
  #frames;
  /** @type {number[]} The phase of each frame, by how far the nodes have travelled. */
  #phases = [0];
  /** The time within one cycle, from 0 to 1. */
  #clock = 0;
  #seconds = 1.6;

  /**
   * @param {Flex} flex
   * @param {number} spacing
   */
  constructor(flex, spacing) {
    this.#flex = flex;
    this.#frames = flex.frames ?? [];
    if (flex.closed) {
      this.#frames = [...this.#frames, this.#frames[0]];
    }
    this.rest = 0.5;
    if (this.#frames.length > 1) {
      const travel = this.#measure();
      this.#seconds = Math.min(Math.max(((flex.closed ? 1 : 2) * travel) / spacing, 3), 12);
      this.rest = this.#phases[flex.rest];
    }
    this.phase = this.rest;
    this.seek(this.rest);
  }

  #measure() {
    let travel = 0;
    for (let i = 1; i < this.#frames.length; i++) {
      const before = this.#frames[i - 1];
      const squares = this.#frames[i].map((p, k) => p.reduce((sum, x, axis) => sum + (x - before[k][axis]) ** 2, 0));
      travel += Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / squares.length) || Number.MIN_VALUE;
      this.#phases.push(travel);
    }
    this.#phases = this.#phases.map((length) => length / travel);
    return travel;
  }

  /** @param {number} phase */
  seek(phase) {
    this.phase = phase;
    this.#clock = this.#flex.closed ? phase : Math.acos(1 - 2 * phase) / (2 * Math.PI);
  }

  /**
   * Goes round a closed path, and to and fro along any other.
   * @param {number} seconds
   */
  advance(seconds) {
    this.#clock = (this.#clock + seconds / this.#seconds) % 1;
    this.phase = this.#flex.closed ? this.#clock : (1 - Math.cos(2 * Math.PI * this.#clock)) / 2;
  }

  /**
   * Writes the moving nodes at the present phase.
   * @param {Vec[]} rest
   * @param {Float64Array} world
   */
  place(rest, world) {
    const { moving, velocities } = this.#flex;
    const blend = velocities
      ? [{ weight: 2 * this.phase - 1, positions: velocities }]
      : this.#neighbours().map((frame, _, all) => ({ weight: this.#weight(frame, all), positions: this.#frames[frame] }));
    moving.forEach((node, i) => {
      for (let axis = 0; axis < 3; axis++) {
        let x = velocities ? rest[node][axis] : 0;
        for (const { weight, positions } of blend) {
          x += weight * positions[i][axis];
        }
        world[3 * node + axis] = x;
      }
    });
  }

  // A straight line between two frames would shorten the bars. A cubic through four does not, visibly.
  #neighbours() {
    const count = Math.min(4, this.#frames.length);
    const next = this.#phases.findIndex((phase) => phase >= this.phase);
    const first = Math.max(0, Math.min(next - 2, this.#frames.length - count));
    return Array.from({ length: count }, (_, i) => first + i);
  }

  /**
   * Lagrange's weight of one frame among its neighbours.
   * @param {number} frame
   * @param {number[]} neighbours
   */
  #weight(frame, neighbours) {
    const phases = this.#phases;
    return neighbours
      .filter((other) => other !== frame)
      .reduce((weight, other) => (weight * (this.phase - phases[other])) / (phases[frame] - phases[other]), 1);
  }
}
