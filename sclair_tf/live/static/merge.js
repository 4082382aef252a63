// Bringing together what the user typed and what was written in the air meanwhile.

/** @import { Split } from "./state.js" */

/**
 * The one replacement that makes `to` of `from`.
 * @param {string} from
 * @param {string} to
 */
export function difference(from, to) {
  const most = Math.min(from.length, to.length);
  let start = 0;
  let kept = 0;
  while (start < most && from[start] === to[start]) start++;
  if (/[\ud800-\udbff]/.test(from[start - 1] ?? "")) start--; // an emoji's two halves stay together
  while (start + kept < most && from.at(-1 - kept) === to.at(-1 - kept)) kept++;
  if (/[\udc00-\udfff]/.test(from[from.length - kept] ?? "")) kept--;
  return { start, end: from.length - kept, text: to.slice(start, to.length - kept) };
}

/**
 * Both changes of `base`, with the user's caret. At the same place, the user's change comes second.
 * @type {(base: string, typed: Split, written: string) => Split}
 */
export function merged(base, { before, after }, written) {
  const caret = { start: before.length, end: before.length, text: "" };
  const own = before + after === base ? caret : difference(base, before + after);
  const other = difference(base, written);
  const moved = (/** @type {number} */ at) =>
    at >= other.end ? at + written.length - base.length : Math.min(at, other.start + other.text.length);
  // What is deleted up to a new word stops short of it.
  const end = own.start < own.end && own.end <= other.start ? own.end : moved(own.end);
  return { before: written.slice(0, moved(own.start)) + own.text, after: written.slice(end) };
}
