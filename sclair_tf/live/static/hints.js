// Says why, when motion arrives and nothing is read.

import { $, note } from "./common.js";

const MOVING = 0.15; // rad/s
const UNREAD_SECONDS = 1.2; // of movement; a move between two letters takes less
const READ_WITHIN = 1.7; // seconds of a letter's end
const GAP_SECONDS = 1;
const GAPS_REMEMBERED = 40; // seconds
const SHOWN_FOR = 15000; // ms after the last samples

const state = { source: "", mode: "letters", until: -Infinity };
/** @type {number[]} */
let gaps = [];
let fading = 0;

/** @param {{source?: string, mode?: string, until?: number}} news until: the end of what was read */
export function noteReading({ source = state.source, mode = state.mode, until = -Infinity }) {
  if (source !== state.source) [gaps, state.until] = [[], -Infinity];
  if (until > state.until || mode !== state.mode || source !== state.source) note("hint", "");
  Object.assign(state, { source, mode, until: Math.max(until, state.until) });
}

/** @type {(values: number[]) => number} */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
/** @type {(row: number[]) => number} */
const turning = (row) => Math.hypot(row[4], row[5], row[6]);

/** @type {(rows: number[][]) => string} */
function reason(rows) {
  const latest = rows[rows.length - 1][0];
  if (gaps.length > 1 && state.source.endsWith("watch")) {
    return "The watch keeps falling asleep. On an Apple Watch, turn on Heart Rate in Sensor Logger too.";
  }
  if (latest - rows[0][0] < 2) return "";
  const step = median(rows.slice(1).map((row, at) => row[0] - rows[at][0]));
  const force = rows.map((row) => Math.hypot(row[1], row[2], row[3]));
  if (step > 0.06)
    return `Only ${Math.round(1 / step)} samples come a second. Set the sensors to 50 Hz or more.`;
  if (Math.abs(median(force) - 9.8) > 5) return "The acceleration lacks gravity, or is not in m/s².";
  if (!rows.some(turning) && Math.max(...force) - Math.min(...force) > 2) {
    return "The device moves, but its gyroscope says nothing. Turn the gyroscope on.";
  }
  const unread = rows.filter((row) => row[0] > state.until + 0.5 && turning(row) > MOVING);
  if (unread.filter(([time]) => time < latest - READ_WITHIN).length * step < UNREAD_SECONDS) return "";
  if (state.mode === "paused") return "Reading is paused. Swipe left and back, or press Letters.";
  const signs = state.mode === "digits" ? "digits" : "capitals";
  if (state.source.startsWith("Drawing")) return `That was not read. Draw plain ${signs}, one at a time.`;
  const speed = median(unread.map(turning));
  if (speed < 0.3) return "The movement is too small to read. Write about a hand high, from the elbow.";
  if (speed > 4) return "The movement is too fast to read. Take about a second for each letter.";
  return `Motion arrives, but nothing is read. Hold your forearm in front of you, and write ${signs} from the elbow.`;
}

/**
 * @param {number[][]} rows the last seconds
 * @param {number} fresh how many of them are new
 */
export function explainSilence(rows, fresh) {
  const latest = rows[rows.length - 1][0];
  const begins = rows.filter(
    (row, at) => at > 0 && at >= rows.length - fresh && row[0] - rows[at - 1][0] > GAP_SECONDS,
  );
  gaps = [...gaps, ...begins.map(([time]) => time)].filter((time) => time > latest - GAPS_REMEMBERED);
  note("hint", $("guide").hidden ? reason(rows) : "");
  clearTimeout(fading);
  fading = setTimeout(() => note("hint", ""), SHOWN_FOR);
}
