// A simulated forearm that writes drawn letters in the air, and what a sensor on its wrist reads.
// The room's axes are forward, left and up.

import { cross, dot, unit } from "./vectors.js";

const RATE = 62; // Hz
const FOREARM = 0.26; // metres from the elbow to the sensor
const HEIGHT = 0.12; // metres, of a letter at the wrist
const ELEVATION = 0.6; // rad
const GRAVITY = 9.80665;
const SLOWEST_STEP = 0.06; // seconds; a hand that hesitated on the pad does not stop in the air
const MOVE_SECONDS = 0.7; // to a letter's beginning
const REST_SECONDS = 0.6; // before a letter
const READING_SECONDS = 0.9; // after one, in which it is read
const UPRIGHT = 0.12; // of a letter's height, to either side
// In the air, a plain I looks like any other move.
const BARS = [0.5, -0.5].map((y) => [
  [-0.3, y, 0],
  [0.3, y, 1],
]);
const SMOOTHING = 5; // samples on either side

/** @type {(share: number) => number} how far a reaching movement has come */
const minimumJerk = (share) => share ** 3 * (10 - 15 * share + 6 * share ** 2);
/** @type {(from: number[], to: number[], share: number) => number[]} */
const between = (from, to, share) => from.map((value, axis) => value + (to[axis] - value) * share);
/** @type {(from: number[], to: number[]) => number} */
const distance = (from, to) => Math.hypot(to[0] - from[0], to[1] - from[1]);
/** @type {(seconds: number, at: (share: number) => number[]) => number[][]} */
function sampled(seconds, at) {
  const count = Math.max(Math.round(seconds * RATE), 1);
  return Array.from({ length: count }, (_, index) => at((index + 1) / count));
}
/** @type {(from: number[], to: number[], seconds: number) => number[][]} */
const reach = (from, to, seconds) => sampled(seconds, (share) => between(from, to, minimumJerk(share)));
/** @type {(length: number) => number} the seconds that an arm takes for a stroke, in letter heights.
 * Chosen on the validation writers of pen-letters. */
const usualSeconds = (length) => 0.1 + 0.22 * length;

/**
 * One stroke at an arm's pace. It keeps half of the drawing's own rhythm, which slows at corners.
 * @param {number[][]} points of x, y and seconds
 */
function retimed(points) {
  let [length, seconds] = [0, 0];
  const marks = points.map((point, at) => {
    const before = points[Math.max(at - 1, 0)];
    return [(length += distance(before, point)), (seconds += Math.min(point[2] - before[2], SLOWEST_STEP))];
  });
  const shares = marks.map(([far, late]) => (far / (length || 1) + late / (seconds || 1)) / 2);
  return sampled(usualSeconds(length), (share) => {
    const next = shares.findIndex((own) => own >= share);
    if (next < 1) return points[points.length - 1].slice(0, 2);
    return between(
      points[next - 1],
      points[next],
      (share - shares[next - 1]) / (shares[next] - shares[next - 1]),
    ).slice(0, 2);
  });
}

/** @param {number[][][]} strokes the letter in a unit square about the origin */
function normalised(strokes) {
  const ranges = [0, 1].map((axis) => {
    const values = strokes.flat().map((point) => point[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const size = Math.max(...ranges.map(([low, high]) => high - low)) || 1;
  const [x0, y0] = ranges.map(([low, high]) => (low + high) / 2);
  return strokes.map((stroke) => stroke.map(([x, y, time]) => [(x - x0) / size, (y - y0) / size, time]));
}

/** @param {number[][]} path */
function smoothed(path) {
  const weights = Array.from(
    { length: 2 * SMOOTHING + 1 },
    (_, at) => Math.sin((Math.PI * (at + 1)) / (2 * SMOOTHING + 2)) ** 2 / (SMOOTHING + 1),
  );
  const near = (/** @type {number} */ at) => path[Math.min(Math.max(at, 0), path.length - 1)];
  return path.map((point, at) =>
    point.map((_, axis) =>
      weights.reduce((sum, weight, k) => sum + weight * near(at + k - SMOOTHING)[axis], 0),
    ),
  );
}

/** @param {number[]} point to the right and up. The forearm's swing makes two thirds of it. */
function pose([right, up]) {
  const [cos, sin] = [Math.cos(ELEVATION), Math.sin(ELEVATION)];
  const offset = [-sin * up, -right, cos * up].map((value) => HEIGHT * value);
  const forward = unit([cos, 0, sin].map((value, axis) => FOREARM * value + (offset[axis] * 2) / 3));
  const x = forward.map((value) => -value);
  const y = unit(cross([0, 0, 1], x));
  return {
    axes: [x, y, cross(x, y)],
    place: forward.map((value, axis) => FOREARM * value + offset[axis] / 3),
  };
}

export class Forearm {
  #point = [0, 0];
  #samples = 0;

  /** @param {number[][][]} strokes of a letter; each point is x to the right, y up, and seconds */
  write(strokes, digit = false) {
    const letter = normalised(strokes);
    const isUpright = letter.length === 1 && letter[0].every(([x]) => Math.abs(x) < UPRIGHT);
    if (isUpright && !digit) letter.push(...BARS);
    const first = letter[0][0].slice(0, 2);
    const path = [...reach(this.#point, first, MOVE_SECONDS), ...reach(first, first, REST_SECONDS)];
    for (const stroke of letter) {
      const [from, to] = [path[path.length - 1], stroke[0].slice(0, 2)];
      // There is no pen to lift, so the moves between strokes are written too.
      path.push(
        ...reach(from, to, distance(from, to) > 0.05 ? usualSeconds(distance(from, to)) : 0),
        ...retimed(stroke),
      );
    }
    this.#point = path[path.length - 1];
    return this.#sense(smoothed([...path, ...reach(this.#point, this.#point, READING_SECONDS)]));
  }

  /** @param {number} seconds */
  rest(seconds) {
    return this.#sense(reach(this.#point, this.#point, seconds));
  }

  /** @param {number[][]} path which begins and ends at rest */
  #sense(path) {
    const poses = path.map(pose);
    return poses.map(({ axes, place }, at) => {
      const [before, after] = [poses[at - 1] ?? poses[at], poses[at + 1] ?? poses[at]];
      const force = place.map(
        (value, axis) => (before.place[axis] - 2 * value + after.place[axis]) * RATE ** 2,
      );
      force[2] += GRAVITY;
      const turn = [
        [1, 2],
        [2, 0],
        [0, 1],
      ].map(([i, j]) => ((dot(after.axes[i], axes[j]) - dot(before.axes[i], axes[j])) * RATE) / 2);
      return [this.#samples++ / RATE, ...axes.map((axis) => dot(axis, force)), ...turn];
    });
  }
}
