// A letter drawn back from its samples, as the path of where the forearm pointed.

import { cross, dot, unit } from "./vectors.js";

const POINTS = 64;

/**
 * @param {number[][]} samples
 * @param {string} axes the device's that are ours, as in "-y,x,z"; our x points to the elbow
 */
export function strokeOf(samples, axes) {
  const [elbow] = axes.split(",");
  const forward = [..."xyz"].map((axis) => (elbow === axis ? -1 : Number(elbow === `-${axis}`)));
  const gravity = [1, 2, 3].map((column) => samples.reduce((sum, row) => sum + row[column], 0));
  const right = unit(cross(forward, gravity));
  const up = cross(right, forward);
  let [x, y] = [0, 0];
  const path = samples.map((row, at) => {
    const seconds = row[0] - samples[Math.max(at - 1, 0)][0];
    const swing = cross(row.slice(4, 7), forward);
    return [(x += dot(swing, right) * seconds), (y += dot(swing, up) * seconds)];
  });
  const points = path.filter((_, at) => at % Math.ceil(path.length / POINTS) === 0);
  const [middleX, middleY] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return (Math.min(...values) + Math.max(...values)) / 2;
  });
  const reach = Math.max(1e-6, ...points.map(([x, y]) => Math.hypot(x - middleX, y - middleY)));
  return points.map(([x, y]) => [(x - middleX) / reach, (y - middleY) / reach]);
}
