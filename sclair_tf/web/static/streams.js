// Gives the writer one source's samples at a time, and the page their plot and letters.

/** @import { Writer } from "./sclair.js" */
/** @import { Letter, Source, State } from "./state.js" */

const NAMES = {
  phone: "This phone",
  board: "Board",
  file: "File",
  drawing: "Drawing on a simulated forearm",
};
const SILENCE = 4000; // ms without samples, after which a source has stopped
const PLOTTED_RATE = 50; // Hz
const PLOTTED_GAP = 5; // seconds between two sources
const RECENT_LETTERS = 12;

export class Streams {
  /** @type {Source | null} */
  source = null;
  /** @type {import("./sclair.js").Mode} */
  mode = "letters";
  /** @type {Letter[]} */
  #letters = [];
  #receiving = false;
  #offset = 0; // from the source's clock to the plot's
  #latest = 0;
  #timer = 0;
  #writer;
  #show;

  /**
   * @param {Writer} writer
   * @param {(news: Partial<State>) => void} show
   */
  constructor(writer, show) {
    this.#writer = writer;
    this.#show = show;
    writer.on("mode", (mode) => (this.mode = mode));
    writer.on("letter", (read) => {
      const letter = this.onPlot(read);
      const earlier = this.#letters.filter(({ start, end }) => start + end < 2 * letter.start);
      this.showLetters([...earlier, letter].slice(-RECENT_LETTERS));
    });
    this.#showSource(false);
  }

  /**
   * @template {{start: number, end: number}} Timed
   * @param {Timed} read
   */
  onPlot(read) {
    return { ...read, start: read.start + this.#offset, end: read.end + this.#offset };
  }

  /** @param {Letter[]} letters */
  showLetters(letters) {
    this.#show({ letters: (this.#letters = letters) });
  }

  /**
   * @param {Source} source
   * @param {number[][]} rows
   * @param {() => string} before gives the text before the caret
   */
  async push(source, rows, before) {
    if (source.key !== this.source?.key) await this.#begin(source, rows[0][0], before);
    clearTimeout(this.#timer);
    this.#showSource(true);
    await this.#writer.push(rows);
    this.#timer = setTimeout(() => this.end(source), SILENCE);
    const tick = (/** @type {number} */ at) => Math.floor(rows[at]?.[0] * PLOTTED_RATE);
    const thinned = rows.filter((_, at) => tick(at) !== tick(at - 1));
    const signal = thinned.map(([time, ...values]) => [time + this.#offset, ...values]);
    this.#latest = Math.max(this.#latest, signal[signal.length - 1][0]);
    this.#show({ signal });
  }

  /** @param {Source} source */
  async end(source) {
    if (source.key !== this.source?.key) return;
    clearTimeout(this.#timer);
    await this.#writer.flush();
    this.#showSource(false);
  }

  /**
   * @param {Source} source
   * @param {number} first
   * @param {() => string} before
   */
  async #begin(source, first, before) {
    if (this.#receiving) throw new Error("another device is sending; stop it first");
    // A recording is read the same way every time, and leaves no mode behind.
    const mode = [source, this.source].some((one) => one?.kind === "file") ? "letters" : this.mode;
    this.source = source;
    this.#showSource(true);
    if (source.kind === "file") await this.#writer.english.catch(() => {});
    await this.#writer.restart();
    await this.#writer.follow(before());
    await this.#writer.setMode(mode);
    this.#offset = this.#latest + PLOTTED_GAP - first;
  }

  /** @param {boolean} receiving */
  #showSource(receiving) {
    this.#receiving = receiving;
    this.#show({ source: { name: this.source && NAMES[this.source.kind], remark: "", receiving } });
  }
}
