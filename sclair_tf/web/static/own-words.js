// Keeps the worker's vocabulary in the browser, and tells it which words count.

import { endsAt, plain } from "./typing.js";

/** @import { Choice, Writer } from "./sclair.js" */

export class OwnWords {
  /** @type {Choice | null} the last written word, which counts as kept once another follows it */
  unsettled = null;
  /** @type {string | null} what the worker has; null while it loads */
  #stored = null;
  #writer;

  /**
   * @param {Writer} writer
   * @param {string} stored
   * @param {(stored: string) => void} save
   */
  constructor(writer, stored, save) {
    this.#writer = writer;
    writer.on("vocabulary", (now) => this.#stored !== null && save((this.#stored = now.stored)));
    this.loaded = this.load(stored);
  }

  /** @param {string} stored */
  async load(stored) {
    if (stored === this.#stored) return;
    this.#stored = null;
    await this.#writer.useVocabulary(stored);
    this.#stored = stored;
  }

  /**
   * @param {string} before the text that the next word or line break follows
   * @param {Choice | null} next that word, if it may count in its turn
   */
  follow(before, next) {
    const word = this.unsettled;
    if (word && endsAt(before, before.trimEnd().length, word.text)) this.#count("keepWord", plain(word));
    this.unsettled = next;
  }

  /**
   * @param {string} text that was typed or chosen
   * @param {boolean} cased its capitals are its own, and not a sentence's
   */
  add(text, cased) {
    this.#count(cased ? "addWord" : "keepWord", cased ? text : `${text} ${text}`);
  }

  /**
   * @param {"addWord" | "keepWord"} how
   * @param {string} text
   */
  #count(how, text) {
    // If the stored words did not load, that has been said, and they are left as they are.
    for (const word of text.split(" ")) this.loaded.then(() => this.#writer[how](word)).catch(() => {});
  }
}
