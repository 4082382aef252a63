// Air-written words in a plain text, which is given as what stands before and after the caret.

/** @import { Choice } from "./sclair.js" */
/** @typedef {{before: string, after: string}} Split */

const CLOSING = /^[.,:;?!]+(\s|$)/;

/**
 * A caret within a word counts as at its end, ahead of any closing marks.
 * @type {(before: string, after: string) => Split}
 */
export function atWordEnd(before, after) {
  const within = /\S/.test(before.slice(-1)) && !CLOSING.test(after);
  const rest = within ? (after.match(/^\S*?(?=[.,:;?!]*(\s|$))/)?.[0] ?? "") : "";
  return { before: before + rest, after: after.slice(rest.length) };
}

/** @type {(word: Choice) => string} as it stands within a sentence */
export const plain = ({ text, cased }) =>
  cased ? text : text.toLowerCase().replace(/(^| )i(?=[' ]|$)/g, "$1I");

/** @type {(before: string, word: Choice) => string} */
export function inSentenceCase(before, word) {
  const text = plain(word);
  const begins = /(^|[.?!\n]) *$/.test(before.slice(-80)) && !(word.cased && text !== text.toLowerCase());
  return begins ? text[0].toUpperCase() + text.slice(1) : text;
}

/**
 * With a word or a line break at the caret, apart from its neighbours.
 * @type {(before: string, after: string, word: Choice) => Split}
 */
export function withWord(left, right, word) {
  const { before, after } = atWordEnd(left, right);
  if (word.text === "\n") return { before: `${before}\n`, after: after.replace(/^ /, "") };
  const lead = /\S/.test(before.slice(-1)) ? " " : "";
  const trail = /^\S/.test(after) && !CLOSING.test(after) ? " " : "";
  return { before: before + lead + inSentenceCase(before, word), after: trail + after };
}

/**
 * Without the word or the line break before the caret.
 * @type {(before: string, after: string) => Split}
 */
export function withoutWord(left, right) {
  const { before, after } = atWordEnd(left, right);
  const kept = before.slice(0, -200) + before.slice(-200).replace(/(\n| ?\S+) *$/, "");
  return { before: kept, after: /\S/.test(kept.slice(-1)) ? after : after.replace(/^ /, "") };
}

/**
 * The last two words of the sentence so far, in capitals, as the decoder takes them.
 * @param {string} text
 */
export function lastWords(text) {
  const sentence =
    text
      .slice(-200)
      .split(/[.?!\n]/)
      .at(-1) ?? "";
  return ["", "", ...(sentence.toUpperCase().match(/[\p{L}\p{N}']+/gu) ?? [])].slice(-2);
}

/** @type {(text: string, end: number, word: string) => boolean} whether that word ends there */
export function endsAt(text, end, word) {
  const last = ` ${text.slice(Math.max(end - word.length - 1, 0), end)}`.replace(/\s/g, " ");
  return last.toUpperCase().endsWith(` ${word.toUpperCase()}`);
}
