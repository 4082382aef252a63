// The strokes just written, and other readings of the last letter.

import { $, button, command, element, refill, strokePicture } from "./common.js";

/** @import { State } from "./state.js" */

let shown = "null";
/** @type {Map<string, HTMLElement>} */
let items = new Map();

/** @param {State["letters"][number]} read */
function strokeItem({ letter, stroke }) {
  const item = element("li", letter);
  item.prepend(strokePicture(stroke));
  return item;
}

/** @type {(choice: {letter: string, confidence: number}, rank: number) => HTMLElement} */
function letterChoice({ letter, confidence }, rank) {
  const made = button("", () => command("correct", { letter }));
  const share = `${Math.round(100 * confidence)}%`;
  made.append(element("b", letter), element("span", share));
  made.style.setProperty("--share", share);
  made.setAttribute("aria-pressed", String(rank === 0));
  return made;
}

/** @param {State["text"]} text */
export function showLastLetter({ last }) {
  if (shown === JSON.stringify(last)) return;
  shown = JSON.stringify(last);
  refill($("choices"), last ? [last, ...last.alternatives].map(letterChoice) : [], $("text"));
}

/** @param {State["letters"]} letters */
export function showLetters(letters) {
  $("stroke").replaceChildren(strokePicture(letters.at(-1)?.stroke));
  // Letters that stay keep their pictures.
  const keys = letters.map(({ letter, start }) => `${letter} ${start}`);
  items = new Map(keys.map((key, at) => [key, items.get(key) ?? strokeItem(letters[at])]));
  $("strokes").replaceChildren(...items.values());
}
