// The mode, the gestures, the profile, the user's own words and the typist.

import { $, button, command, element, note, refill } from "./common.js";

/** @import { State } from "./state.js" */

const NO_PROFILE = { file: "", name: "No profile" };
const MOST_LISTED = 500;
/** @type {State["keyboard"]["command"] | undefined} */
let lastCommand;
let inUse = NO_PROFILE;

/** @param {State["keyboard"]} keyboard */
export function showKeyboard({ mode, modes, gestures, command: given, words, problem }) {
  for (const control of $("modes").children) {
    control.hidden = !modes.includes(control.dataset.mode);
    control.setAttribute("aria-pressed", control.dataset.mode === mode);
  }
  $("writing").dataset.mode = mode;
  note("mode", `Mode: ${mode}`);
  $("gestures").hidden = !gestures;
  if (lastCommand !== undefined && given && given.start !== lastCommand?.start) {
    const lit = [{ backgroundColor: "var(--wash)" }, { backgroundColor: "transparent" }];
    $(`gesture-${given.command}`).animate(lit, { duration: 2500, easing: "ease-in" });
  }
  lastCommand = given;
  $("correct-words").checked = words;
  note("unsaved", problem);
}

/** @param {State["hand"]} hand */
export function showHand({ file, profiles, earlier, learn, learnt, learnt_file: saved }) {
  $("profile").replaceChildren(...[NO_PROFILE, ...profiles].map((one) => new Option(one.name, one.file)));
  inUse = profiles.find((one) => one.file === file) ?? NO_PROFILE;
  $("profile").value = file;
  $("learn").checked = learn;
  const count = `${learnt} ${learnt === 1 ? "letter" : "letters"} learnt`;
  const told = learnt ? `${count}${saved ? `, in ${saved}` : ""}.` : "Nothing is learnt yet.";
  note("learnt", earlier ? `${told} This profile uses an earlier model; enrol again for today's.` : told);
  $("forget").hidden = !saved;
}

/** @param {State["vocabulary"]} words */
export function showVocabulary(words) {
  const remover = (/** @type {string} */ word) =>
    button(word, () => command("remove-word", { word }), `Remove ${word}`);
  const rest = words.length > MOST_LISTED ? [element("span", `and ${words.length - MOST_LISTED} more`)] : [];
  refill($("own-words"), [...words.slice(0, MOST_LISTED).map(remover), ...rest], $("text"));
}

/** @param {State["typist"]} typist */
export function showTypist(typist) {
  const state = typist?.held
    ? "Typing waits while this page has the focus. Click into the other program."
    : "Finished words are typed into the window that has the focus.";
  note("typing", typist ? state : "");
  note("insecure", typist?.warning ? `Warning: ${typist.warning}.` : "");
}

for (const control of $("modes").children) {
  control.addEventListener("click", () => command("mode", { mode: control.dataset.mode }));
}

for (const [id, name] of [
  ["correct-words", "words"],
  ["learn", "learn"],
]) {
  $(id).addEventListener("change", async () => {
    const on = $(id).checked;
    if (!(await command("set", { name, on }))) $(id).checked = !on;
  });
}

$("profile").addEventListener("change", async () => {
  if (!(await command("profile", { file: $("profile").value }))) $("profile").value = inUse.file;
});

$("forget").addEventListener("click", () => {
  const { file, name } = inUse;
  if (confirm(`Forget what was learnt with “${name}”? Enrolled takes stay.`)) command("forget", { file });
});
