// Bringing together what the user typed and what was written in the air meanwhile.

/** @import { Split } from "./state.js" */

/**
 * The one replacement that makes a text of `from`. If it could be in several places, it ends at the caret.
 * @param {string} from
 * @param {Split} split
 */
export function difference(from, { before, after }) {
  const to = before + after;
  const most = Math.min(from.length, to.length);
  let start = 0;
  let kept = from.endsWith(after) ? after.length : 0;
  while (start + kept < most && from[start] === to[start]) start++;
  if (/[\ud800-\udbff]/.test(from[start - 1] ?? "")) start--; // an emoji's two halves stay together
  while (start + kept < most && from.at(-1 - kept) === to.at(-1 - kept)) kept++;
  if (/[\udc00-\udfff]/.test(from[from.length - kept] ?? "")) kept--;
  return { start, end: from.length - kept, text: to.slice(start, to.length - kept) };
}

/**
 * Both changes of `base`, with the user's caret. At the same place, the user's change comes second.
 * @type {(base: string, typed: Split, theirs: Split) => Split}
 */
export function merged(base, { before, after }, theirs) {
  const written = theirs.before + theirs.after;
  const caret = { start: before.length, end: before.length, text: "" };
  const own = before + after === base ? caret : difference(base, { before, after });
  const other = difference(base, theirs);
  const moved = (/** @type {number} */ at) =>
    at >= other.end ? at + written.length - base.length : Math.min(at, other.start + other.text.length);
  // What is deleted up to a new word stops short of it.
  const end = own.start < own.end && own.end <= other.start ? own.end : moved(own.end);
  return { before: written.slice(0, moved(own.start)) + own.text, after: written.slice(end) };
}
