// The other readings of air-written words, found again by their text in the field.

import { atWordEnd, endsAt, inSentenceCase } from "./typing.js";

/** @import { Choice, Word } from "./sclair.js" */
/** @import { Split } from "./state.js" */

const RECENT_WORDS = 300;

export class Readings {
  /** @type {Choice[][]} of each word, the latest first */
  #recent = [];

  /** @param {Word} word */
  add(word) {
    const all = [word, { text: word.raw }, ...word.alternatives];
    const choices = all.filter(({ text }, at) => text && all.findIndex((one) => one.text === text) === at);
    this.#recent = [choices, ...this.#recent.slice(0, RECENT_WORDS)];
  }

  /**
   * Of the word at the caret, whose number is where it ends.
   * @param {Split} split
   */
  atCaret(split) {
    const { before } = atWordEnd(split.before, split.after);
    const number = before.length - (before.slice(-20).match(/[ .,:;?!]*$/)?.[0].length ?? 0);
    const found = this.#endingAt(before, number);
    return found && { number, text: found.text, choices: found.choices.map(({ text }) => text) };
  }

  /**
   * The text with another reading of a word that `atCaret` gave.
   * @param {Split} split
   * @param {{number: number, was: string, word: string}} chosen
   */
  choose({ before, after }, { number, was, word }) {
    const text = before + after;
    const found = this.#endingAt(text, number);
    const choice = found?.choices.find((one) => one.text === word);
    if (!choice || found?.text !== was) throw new Error("that word has just changed; choose again");
    let head = text.slice(0, number - was.length);
    const [gone, earlier] = (choice.joins && head.slice(-200).match(/(\S+) $/)) || [];
    if (gone) {
      head = head.slice(0, -gone.length);
      this.add({ ...choice, joins: false, raw: `${earlier?.toUpperCase()} ${was}`, alternatives: [] });
    }
    const now = head + inSentenceCase(head, choice) + text.slice(number);
    const isLater = before.length > head.length;
    const caret = isLater ? Math.max(before.length, number) + now.length - text.length : before.length;
    return { choice, before: now.slice(0, caret), after: now.slice(caret) };
  }

  /**
   * @param {string} text
   * @param {number} end
   */
  #endingAt(text, end) {
    for (const choices of this.#recent) {
      const standing = choices.find((one) => endsAt(text, end, one.text));
      if (standing) return { text: standing.text, choices };
    }
    return null;
  }
}
