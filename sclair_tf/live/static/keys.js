// The computer's keyboard. The caret is always at the end of the text.

import { $, command } from "./common.js";
import { stepChoice, stepWord } from "./text.js";

const IN_THE_TEXT = {
  ArrowLeft: () => stepWord(-1),
  ArrowRight: () => stepWord(1),
  ArrowUp: () => stepChoice(-1),
  ArrowDown: () => stepChoice(1),
};

const inField = ({ target }) => target.matches?.("input:not([type=checkbox]), textarea, select");

function whileRecording({ key, target, ctrlKey, metaKey, altKey }) {
  if (ctrlKey || metaKey || altKey) return null;
  const button = { r: $("redo"), " ": !target.matches("button") && $("record") }[key.toLowerCase()];
  return button && (() => button.click());
}

function whileWriting(event) {
  const { key, target, altKey, shiftKey } = event;
  const shortcut = event.metaKey || (event.ctrlKey && !event.getModifierState("AltGraph"));
  if (key === "Backspace") return () => command(shortcut || altKey ? "delete-word" : "delete");
  if (shortcut) return key.toLowerCase() === "z" && !shiftKey && (() => command("undo"));
  if (key in IN_THE_TEXT) return target === $("text") && !altKey && IN_THE_TEXT[key];
  if (["Enter", " "].includes(key) && target.matches("button, input")) return null;
  const text = key === "Enter" ? "\n" : key;
  // Alt with a plain letter is the browser's; on a Mac it makes other characters.
  if ([...text].length !== 1 || (altKey && /[a-z0-9]/i.test(text))) return null;
  return () => {
    $("text").focus();
    command("type", { text });
  };
}

document.addEventListener("keydown", (event) => {
  if (inField(event)) return;
  const action = $("guide").hidden ? whileWriting(event) : whileRecording(event);
  if (!action) return;
  event.preventDefault();
  action();
});

document.addEventListener("paste", (event) => {
  if (inField(event) || !$("guide").hidden) return;
  command("type", { text: event.clipboardData.getData("text").replaceAll("\r", "") });
});

// After a click, Space is a space again and does not press that button.
$("writing").addEventListener("click", ({ detail, target }) => {
  if (detail && target.closest("button")) $("text").focus({ preventScroll: true });
});
