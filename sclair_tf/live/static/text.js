// The text, the choices for a word and for the last letter, and the strokes.

import { $, command, drawStroke, element } from "./common.js";

let current = { entries: [], spaced: false, last: null };
let picked = null; // the number of a word that was tapped; otherwise the choices are the last one's
let drawn = new Map(); // from how a word looks to its nodes

const words = () => current.entries.filter(({ choices }) => choices.length);
const chosenWord = () => words().find(({ number }) => number === picked) ?? words().at(-1);

function replaceKeepingFocus(group, buttons) {
  const focused = group.contains(document.activeElement);
  group.replaceChildren(...buttons);
  if (focused) (group.querySelector("[aria-pressed=true]") ?? $("text")).focus();
}

function wordParts({ number, shown, text, raw, chosen, choices }) {
  if (!choices.length) return [new Text(shown)];
  const word = element("span", shown.trimStart());
  word.classList.toggle("picked", number === picked);
  if (!chosen && text !== raw) {
    word.classList.add("changed");
    word.title = `Read as ${raw}`;
  }
  word.addEventListener("click", () => getSelection().isCollapsed && pick(number));
  return shown.startsWith(" ") ? [new Text(" "), word] : [word];
}

function choose(entry, word) {
  command("choose", { number: entry.number, was: entry.text, word });
}

function wordChoice(entry, word) {
  const button = element("button", word);
  if (word === entry.raw && word !== entry.choices[0]) button.append(element("small", "as read"));
  button.setAttribute("aria-pressed", word === entry.text);
  button.addEventListener("click", () => choose(entry, word));
  return button;
}

/** Words that look the same keep their nodes, or a long text would slow every letter. */
function drawText() {
  const parts = (entry) => {
    const { number, shown, text, raw, chosen } = entry;
    const look = [number, shown, text, raw, chosen, number === picked].join("\t");
    return [look, drawn.get(look) ?? wordParts(entry)];
  };
  drawn = new Map(current.entries.map(parts));
  const nodes = new Set([...drawn.values(), current.spaced ? [new Text(" ")] : []].flat());
  for (const node of [...$("text").childNodes]) if (!nodes.has(node)) node.remove();
  let next = $("text").firstChild;
  for (const node of nodes) {
    if (node === next) next = next.nextSibling;
    else $("text").insertBefore(node, next);
  }
}

function writeWords() {
  drawText();
  const entry = chosenWord();
  replaceKeepingFocus($("words"), entry?.choices.map((word) => wordChoice(entry, word)) ?? []);
  const marked = $("text").querySelector(".picked");
  if (marked) marked.scrollIntoView({ block: "nearest" });
  else $("text").scrollTop = $("text").scrollHeight;
}

function pick(number) {
  picked = number === picked ? null : number;
  writeWords();
}

/** Offer the choices of the word before or after. */
export function stepWord(step) {
  const all = words();
  const at = picked === null ? all.length - Math.max(step, 0) : all.indexOf(chosenWord());
  picked = all[Math.max(at + step, 0)]?.number ?? null;
  writeWords();
}

/** Take the word's next or previous choice. */
export function stepChoice(step) {
  const entry = chosenWord();
  if (!entry) return;
  const { choices, text } = entry;
  choose(entry, choices.at((choices.indexOf(text) + step) % choices.length));
}

function letterChoice({ letter, confidence }, rank) {
  const button = element("button");
  const share = `${Math.round(100 * confidence)}%`;
  button.append(element("b", letter), element("span", share));
  button.style.setProperty("--share", share);
  button.setAttribute("aria-pressed", rank === 0);
  button.addEventListener("click", () => command("correct", { letter }));
  return button;
}

export function showText(text) {
  const { last, entries } = text;
  if (JSON.stringify(last) !== JSON.stringify(current.last)) {
    replaceKeepingFocus($("choices"), last ? [last, ...last.alternatives].map(letterChoice) : []);
  }
  if (entries.at(-1)?.number !== current.entries.at(-1)?.number) picked = null;
  $("spoken").textContent = entries.at(-1)?.text ?? "";
  $("undo").disabled = !text.undo;
  current = text;
  writeWords();
}

export function showLetters(letters) {
  drawStroke($("stroke"), letters.at(-1)?.stroke);
  const items = letters.map(({ letter, stroke }) => {
    const picture = document.createElementNS($("stroke").namespaceURI, "svg");
    picture.setAttribute("class", "stroke");
    picture.setAttribute("aria-hidden", true);
    drawStroke(picture, stroke);
    const item = element("li", letter);
    item.prepend(picture);
    return item;
  });
  $("strokes").replaceChildren(...items);
}
