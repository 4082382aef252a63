// Samples from lines of text: a CSV with plain columns, or what a board prints.

const COLUMNS = ["time", "ax", "ay", "az", "gx", "gy", "gz"];
const GRAVITY = 9.80665;
const FASTEST_TURN = 10; // rad/s, which no arm keeps up for seconds
const BATCH = 150; // lines, which take a slow phone a few milliseconds
const LONGEST_LINE = 10_000;
const SETTLING = 2; // seconds of a board's lines, which show its rate and units

/** @type {(values: number[]) => number} */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
/** @type {(cell?: string) => number} */
const number = (cell) => (cell?.trim() ? Number(cell) : NaN);

/**
 * The lines that are not blank, a batch at a time.
 * @param {Pick<ReadableStreamDefaultReader<Uint8Array>, "read">} reader
 */
export async function* linesOf(reader) {
  const decoder = new TextDecoder();
  let rest = "";
  for (let chunk; (chunk = (await reader.read()).value);) {
    for (let at = 0; at < chunk.length; at += 64 * BATCH) {
      const lines = (rest + decoder.decode(chunk.subarray(at, at + 64 * BATCH), { stream: true })).split(
        /[\r\n]+/,
      );
      rest = (lines.pop() ?? "").slice(-LONGEST_LINE);
      yield lines.filter((line) => line.trim());
    }
  }
  if (rest.trim()) yield [rest];
}

/** @type {(rows: number[][]) => string} what a first batch shows to be wrong with the units */
function unitFault(rows) {
  const step = median(rows.slice(1).map((row, at) => row[0] - rows[at][0]));
  if (!(step > 0 && step < 0.2)) return "its time is not in seconds";
  const force = median(rows.map((row) => Math.hypot(row[1], row[2], row[3])));
  return Math.abs(force - GRAVITY) < GRAVITY / 2 ? "" : "its acceleration is not in m/s² with gravity";
}

/**
 * Rows of a file with the columns time, ax, ay, az, gx, gy and gz, in seconds, m/s² and rad/s.
 * @param {string} name
 * @param {AsyncIterable<string[]>} batches
 */
export async function* fileRows(name, batches) {
  const refusal = (/** @type {string} */ cause) =>
    new Error(`${name}: ${cause}. For other formats, run sclair recognize on it.`);
  /** @type {number[] | undefined} */
  let places;
  let count = 0;
  for await (const lines of batches) {
    if (!places && lines.length) {
      const heads = (lines.shift() ?? "")
        .split(",")
        .map((head) => head.replaceAll('"', "").trim().toLowerCase());
      places = COLUMNS.map((column) => heads.indexOf(column));
      if (places.includes(-1)) throw refusal(`its first line does not name the columns ${COLUMNS.join(",")}`);
    }
    const rows = lines
      .map((line) => line.split(","))
      .map((cells) => (places ?? []).map((place) => number(cells[place])))
      .filter((row) => row.every(Number.isFinite));
    const fault = !count && rows.length > 1 && unitFault(rows);
    if (fault) throw refusal(fault);
    if (median(rows.map((row) => Math.hypot(...row.slice(4)))) > FASTEST_TURN)
      throw refusal("its rotation is not in rad/s");
    count += rows.length;
    if (rows.length) yield rows;
  }
  if (count < 2) throw refusal("it has no samples");
}

/**
 * Rows of a board that prints ax,ay,az,gx,gy,gz, perhaps after a time, at a steady rate. As in
 * Arduino's and Adafruit's libraries, g comes with deg/s, and m/s² with rad/s.
 * @param {AsyncIterable<string[]>} batches
 * @param {() => number} clock in seconds
 */
export async function* boardRows(batches, clock) {
  /** @type {number[][]} */
  let waiting = [];
  let [started, time, step, inG] = [NaN, 0, 0, false];
  for await (const lines of batches) {
    // The first lines may have waited in a buffer, and so say nothing of the rate.
    if (Number.isNaN(started)) {
      started = clock();
      continue;
    }
    const cells = lines.map((line) =>
      line
        .trim()
        .split(/\s*[,;]\s*|\s+/)
        .map(number),
    );
    waiting.push(
      ...cells
        .filter((row) => [6, 7].includes(row.length) && row.every(Number.isFinite))
        .map((row) => row.slice(-6)),
    );
    if (!step) {
      if (clock() - started < SETTLING) continue;
      const force = median(waiting.map((row) => Math.hypot(...row.slice(0, 3))));
      [step, inG] = [(clock() - started) / waiting.length, force < 2];
      if (!(step < 0.1 && Math.abs(force / (inG ? 1 : GRAVITY) - 1) < 0.5)) {
        throw new Error(
          "The board must print ax,ay,az,gx,gy,gz on each line, in g or m/s², at 115200 baud. For other formats, use sclair live --serial.",
        );
      }
    }
    const scale = (/** @type {number} */ value, /** @type {number} */ at) =>
      value * (!inG ? 1 : at < 3 ? GRAVITY : Math.PI / 180);
    if (waiting.length) yield waiting.map((row) => [(time += step), ...row.map(scale)]);
    waiting = [];
  }
}
