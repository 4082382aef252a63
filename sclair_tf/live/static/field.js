// The browser's own text field, kept in step with the backend, which puts air-written words in.

import { $, backend, complain, inTurn } from "./common.js";
import { difference, merged } from "./merge.js";

/** @import { Field, Split } from "./state.js" */

const MOST_UNDONE = 200;
const TYPED_WORD = /(^|[.?!]?\s+)(\p{L}[\p{L}\p{M}'’]+).$/su;
const field = /** @type {HTMLTextAreaElement} */ ($("text"));

/** @type {(split: Split) => string} */
const whole = ({ before, after }) => before + after;
/** @returns {Split} */
const current = () => ({
  before: field.value.slice(0, field.selectionEnd),
  after: field.value.slice(field.selectionEnd),
});

/** What the backend is known to have, and the last edit whose answer never came. */
let agreed = current();
let unanswered = "";
let revision = -1;
let loaded = false;
/** @type {Field | null} */
let held = null;
let sending = false;

// A script's edit spoils the browser's own history, so we keep one.
/** @type {Record<"undo" | "redo", Split[]>} */
const steps = { undo: [], redo: [] };
let previous = current();
let typingWord = false;

const differs = () => field.value !== whole(agreed) || field.selectionEnd !== agreed.before.length;

/** @param {Split} split */
function write(split) {
  const { start, end, text } = difference(field.value, split);
  field.setRangeText(text, start, end);
  field.setSelectionRange(split.before.length, split.before.length);
  if (!split.after) field.scrollTop = field.scrollHeight;
}

function showSteps() {
  previous = current();
  $("undo").disabled = !steps.undo.length;
  $("redo-edit").disabled = !steps.redo.length;
}

/** @param {boolean} inWord the change is a typed letter; a run of those is undone at once */
function recordStep(inWord) {
  if (!(inWord && typingWord)) steps.undo = [...steps.undo.slice(-MOST_UNDONE), previous];
  steps.redo = [];
  typingWord = inWord;
  showSteps();
}

/** @param {"undo" | "redo"} way */
function travel(way) {
  const step = steps[way].pop();
  if (!step) return;
  steps[way === "undo" ? "redo" : "undo"].push(current());
  typingWord = false;
  write(step);
  showSteps();
  send();
}

/** @param {Field} theirs */
export function showField(theirs) {
  if (sending) return void (held = theirs);
  if (theirs.revision < revision) return;
  const text = whole(theirs);
  const base = unanswered && text === unanswered ? text : whole(agreed);
  if (text !== base && text !== field.value) {
    write(differs() ? merged(base, current(), theirs) : theirs);
    if (loaded) recordStep(false);
    if (loaded) $("spoken").textContent = difference(base, theirs).text;
  }
  if (text !== whole(agreed)) agreed = theirs;
  [revision, loaded, unanswered] = [theirs.revision, true, ""];
  showSteps();
  send();
}

/** The next field may come from a server that has started again. */
export function resyncField() {
  revision = -1;
}

async function send() {
  if (sending || !loaded || !differs()) return;
  sending = true;
  let now = current();
  const answer = await inTurn(() => backend.edit(whole(agreed), (now = current()))).catch(complain);
  const later = held;
  [sending, held] = [false, null];
  if (answer?.accepted) agreed = now;
  if (!answer) unanswered = whole(now);
  const newest = answer && !(later && later.revision > answer.field.revision) ? answer.field : later;
  if (newest) showField(newest);
}

field.addEventListener("input", (event) => {
  const { inputType, data } = /** @type {InputEvent} */ (event);
  const typed = /^insert(Text|CompositionText|LineBreak)$/.test(inputType);
  const inWord = typed && /[\p{L}\p{N}'’]$/u.test(data ?? "");
  const ended = typed && typingWord && !inWord && current().before.slice(-80).match(TYPED_WORD);
  recordStep(inWord);
  send();
  if (!ended) return;
  // A sentence's first capital says nothing of the word.
  const message = { word: ended[2], cased: !/^$|[.?!\n]/.test(ended[1]) };
  inTurn(() => backend.command("add-word", message)).catch(() => {});
});

field.addEventListener("beforeinput", (event) => {
  previous = current();
  if (!event.inputType.startsWith("history")) return;
  event.preventDefault();
  travel(event.inputType === "historyUndo" ? "undo" : "redo");
});

$("writing").addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
  event.preventDefault();
  travel(key === "z" && !event.shiftKey ? "undo" : "redo");
});

$("undo").addEventListener("click", () => travel("undo"));
$("redo-edit").addEventListener("click", () => travel("redo"));
document.addEventListener("selectionchange", send);
for (const name of ["keyup", "pointerup"]) field.addEventListener(name, send);
