// The drawing pad. Each letter that is drawn on it goes to a simulated forearm.

import { $, backend, complain, inTurn } from "./common.js";
import { newSource } from "./devices.js";
import { Forearm } from "./forearm.js";

const LETTER_ENDS = 800; // ms after the pen was lifted
const WORD_ENDS = 2500; // ms after that
const WORD_REST = 4; // seconds, of the forearm
const SMALLEST = 12; // pixels; less is a tap
const STEM = 0.3; // of its height; what is narrower may be the first stroke of an H

const pad = /** @type {SVGSVGElement} */ ($("pad"));
const source = newSource("drawing");
const forearm = new Forearm();
/** @type {{points: number[][], line: SVGElement}[]} */
const strokes = [];
/** @type {number | null} */
let pointer = null;
let timer = 0;

/** @type {(rows: number[][], last?: boolean) => void} */
const feed = (rows, last) => void inTurn(() => backend.feed(source, rows, last)).catch(complain);

/** @type {(some: typeof strokes, axis: number) => number[]} */
function range(some, axis) {
  const values = some.flatMap(({ points }) => points.map((point) => point[axis]));
  return [Math.min(...values), Math.max(...values)];
}

/** @param {number} count of the strokes so far, which make a letter */
function endLetter(count) {
  const letter = strokes.splice(0, count);
  const size = Math.max(...[0, 1].map((axis) => range(letter, axis)).map(([low, high]) => high - low));
  if (size >= SMALLEST)
    feed(
      forearm.write(
        letter.map(({ points }) => points),
        $("writing").dataset.mode === "digits",
      ),
    );
  for (const { line } of letter) line.animate({ opacity: [1, 0] }, 500).onfinish = () => line.remove();
}

/** @param {PointerEvent} event */
function draw(event) {
  if (event.pointerId !== pointer) return;
  const { left, top } = pad.getBoundingClientRect();
  const { points, line } = strokes[strokes.length - 1];
  points.push([event.clientX - left, top - event.clientY, event.timeStamp / 1000]);
  line.setAttribute("points", points.map(([x, y]) => `${x},${-y}`).join(" "));
}

/** Whether the last stroke lies clear of those before it. An H's second stem does not count. */
function beginsNextLetter() {
  const [earlier, last] = [strokes.slice(0, -1), strokes.slice(-1)];
  const [[left, right], [low, high]] = [range(earlier, 0), range(earlier, 1)];
  const isStem = right - left < STEM * (high - low);
  return earlier.length > 0 && !isStem && range(last, 0)[0] > right;
}

pad.addEventListener("pointerdown", (event) => {
  if (pointer !== null || event.button) return;
  clearTimeout(timer);
  pad.setPointerCapture((pointer = event.pointerId));
  strokes.push({
    points: [],
    line: pad.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "polyline")),
  });
  pad.classList.add("used");
  feed(forearm.rest(0)); // one sample, so that a slow letter is no silence that ends the word
  draw(event);
});

pad.addEventListener("pointermove", draw);

pad.addEventListener("lostpointercapture", ({ pointerId }) => {
  if (pointerId !== pointer) return;
  pointer = null;
  if (beginsNextLetter()) endLetter(strokes.length - 1);
  timer = setTimeout(() => {
    endLetter(strokes.length);
    timer = setTimeout(() => feed(forearm.rest(WORD_REST), true), WORD_ENDS);
  }, LETTER_ENDS);
});
