// The last seconds of both sensors, with the letters marked.

import { $ } from "./common.js";

const SECONDS = 10;
const GAP = 0.5;
const PANELS = [
  { title: "acceleration", unit: "m/s²", column: 1, step: 15 },
  { title: "rotation", unit: "rad/s", column: 4, step: 2 },
];
const stillness = matchMedia("(prefers-reduced-motion: reduce)");
/** @type {number[][]} */
let rows = [];
/** @type {import("./state.js").Letter[]} */
let letters = [];
let shownUntil = 0;
let frame = 0;
let size = { width: 0, height: 0 };
let inView = false;

export function clearSamples() {
  rows = [];
}

/**
 * Returns all that it keeps.
 * @param {number[][]} more
 */
export function addSamples(more) {
  const latest = more[more.length - 1][0];
  rows = rows.concat(more).filter(([time]) => time > latest - SECONDS - 2);
  if (Math.abs(latest - shownUntil) > 2 || stillness.matches) shownUntil = latest;
  redraw();
  return rows;
}

/** @param {typeof letters} recent */
export function markLetters(recent) {
  letters = recent;
  redraw();
}

function redraw() {
  if (!inView) return;
  const asked = performance.now();
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    // Batches come about once a second; the edge glides after them.
    const behind = (rows.at(-1)?.[0] ?? shownUntil) - shownUntil;
    shownUntil += Math.min(behind, (Math.max(1, behind) * (performance.now() - asked)) / 1000);
    draw();
    if (behind > 0.001) redraw();
  });
}

function draw() {
  const canvas = $("signal");
  const { width, height } = size;
  const pen = canvas.getContext("2d");
  const style = getComputedStyle(canvas);
  const colour = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`);
  const across = (/** @type {number} */ time) => width * (1 + (time - shownUntil) / SECONDS);
  pen.setTransform(canvas.width / width, 0, 0, canvas.height / height, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.lineJoin = "bevel";
  // Every other sample is enough to see, and keeps a frame short on a slow phone.
  const drawn = rows.filter(
    ([time], at) => across(time) > -20 && Math.floor(time * 25) !== Math.floor(rows[at - 1]?.[0] * 25),
  );

  pen.font = `600 13px ${style.fontFamily}`;
  pen.textAlign = "center";
  for (const { letter, start, end } of letters) {
    pen.fillStyle = colour("wash");
    pen.fillRect(across(start), 0, across(end) - across(start), height);
    pen.fillStyle = colour("ink");
    pen.fillText(letter, across((start + end) / 2), 14);
  }

  pen.font = `12px ${style.fontFamily}`;
  pen.textAlign = "left";
  const panelHeight = (height - 18) / PANELS.length;
  PANELS.forEach(({ title, unit, column, step }, index) => {
    const top = 18 + index * panelHeight;
    const reach = (panelHeight - 18) / 2;
    const middle = top + 16 + reach;
    const peak = Math.max(step, ...drawn.flatMap((row) => row.slice(column, column + 3).map(Math.abs)));
    const limit = step * Math.ceil(peak / step);
    pen.fillStyle = colour("line");
    pen.fillRect(0, middle, width, 1);
    pen.fillStyle = colour("quiet");
    pen.fillText(`${title}, ±${limit} ${unit}`, 0, top + 12);
    ["x", "y", "z"].forEach((axis, offset) => {
      pen.beginPath();
      drawn.forEach((row, at) => {
        const joined = at && row[0] - drawn[at - 1][0] < GAP;
        pen[joined ? "lineTo" : "moveTo"](across(row[0]), middle - (reach * row[column + offset]) / limit);
      });
      pen.strokeStyle = colour(axis);
      pen.lineWidth = 1.5;
      pen.stroke();
    });
  });
}

new ResizeObserver(([{ contentRect }]) => {
  size = contentRect;
  Object.assign($("signal"), {
    width: size.width * devicePixelRatio,
    height: size.height * devicePixelRatio,
  });
  redraw();
}).observe($("signal"));
new IntersectionObserver((changes) => {
  inView = changes[changes.length - 1].isIntersecting;
  redraw();
}).observe($("signal"));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
