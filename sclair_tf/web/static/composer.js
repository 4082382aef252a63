// Words from the core's events. The decoder makes most; digits, and letters without English, are
// joined here by their gaps.

/** @import { Choice, Events, Word } from "./sclair.js" */
/** @typedef {{letter: string, start: number, end: number}} Read */

/** @type {(text: string) => Word} */
const asRead = (text) => ({ text, raw: text, alternatives: [] });
/** @type {(letters: Iterable<Read>) => string} */
const spelling = (letters) => [...letters].map(({ letter }) => letter).join("");

export class Composer {
  /** @type {Read[]} the letters of the decoder's open words */
  #decoded = [];
  #forgotten = 0;
  /** @type {Read[]} */
  #joined = [];
  /** @type {Map<number, Read>} */
  #provisional = new Map();
  #decodes = false;
  /** @type {Word[]} */
  #composing = [];
  #tell;

  /** @param {(word: Word) => void} tell hears each word that is final */
  constructor(tell) {
    this.#tell = tell;
  }

  /**
   * @param {Read} read whose letter is "" if an earlier one is withdrawn
   * @param {{decoded: number, spaced: number, provisional: number, number: number, replaces: number}} how
   */
  letter(read, { decoded, spaced, provisional, number, replaces }) {
    this.#provisional.delete(replaces);
    if (provisional) this.#provisional.set(number, read);
    this.#decodes = Boolean(decoded);
    if (provisional && decoded) this.endJoined();
    if (provisional || !read.letter) return;
    const last = this.#joined.at(-1);
    if (last && last.start + last.end > 2 * read.start)
      this.#joined.pop(); // it was only this one's beginning
    else if (spaced) this.endJoined();
    if (decoded) this.endJoined();
    (decoded ? this.#decoded : this.#joined).push(read);
  }

  /**
   * @param {Choice[]} choices the best first
   * @param {{final: number, index: number, first: number, letters: number, completed: number}} how
   */
  word([best, ...alternatives], { final, index, first, letters, completed }) {
    if (final || !index) this.#composing = [];
    if (!best) return;
    const stop = first - this.#forgotten + letters;
    const own = [...this.#decoded, ...this.#provisional.values()].slice(stop - letters, stop);
    const word = { ...best, raw: spelling(own), alternatives };
    if (!final) return void this.#composing.push(word);
    // A completion's letters come back if it is deleted.
    if (!completed) this.#forgotten += this.#decoded.splice(0, stop).length;
    this.#tell({ ...word, completed: Boolean(completed) });
  }

  /** Letters whose middle lies after `until` were only the beginning of a command. */
  endJoined(until = Infinity) {
    const text = spelling(this.#joined.splice(0).filter(({ start, end }) => start + end <= 2 * until));
    if (text) this.#tell(asRead(text));
  }

  get awaitsRevision() {
    return this.#provisional.size > 0;
  }

  /** @returns {Events["composing"]["words"]} */
  get words() {
    const words = [...this.#composing];
    if (this.#joined.length) words.push(asRead(spelling(this.#joined)));
    const more = this.#decodes ? "" : spelling(this.#provisional.values());
    if (more) words.push(asRead((words.pop()?.raw ?? "") + more));
    return words;
  }
}
