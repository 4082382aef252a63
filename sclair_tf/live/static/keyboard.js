// The mode, the gestures, the profile and the typist.

import { $, command, element, note } from "./common.js";

const NO_PROFILE = { file: "", name: "No profile" };
let lastCommand;
let profileInUse = "";

export function showKeyboard({ mode, modes, gestures, command: given, words, problem }) {
  for (const button of $("modes").children) {
    button.hidden = !modes.includes(button.dataset.mode);
    button.setAttribute("aria-pressed", button.dataset.mode === mode);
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

export function showHand({ file, profiles, earlier, learn, learnt, learnt_file: saved }) {
  const option = ({ file: value, name }) => Object.assign(element("option", name), { value });
  $("profile").replaceChildren(...[NO_PROFILE, ...profiles].map(option));
  $("profile").value = profileInUse = file;
  $("learn").checked = learn;
  const count = `${learnt} ${learnt === 1 ? "letter" : "letters"} learnt`;
  const told = learnt ? `${count}${saved ? `, in ${saved}` : ""}.` : "Nothing is learnt yet.";
  note("learnt", earlier ? `${told} This profile uses an earlier model; enrol again for today's.` : told);
  $("forget").hidden = !saved;
}

export function showTypist(typist) {
  const state = typist?.held
    ? "Typing waits while this page has the focus. Click into the other program."
    : "Finished words are typed into the window that has the focus.";
  note("typing", typist ? state : "");
  note("insecure", typist?.warning ? `Warning: ${typist.warning}.` : "");
}

for (const button of $("modes").children) {
  button.addEventListener("click", () => command("mode", { mode: button.dataset.mode }));
}

for (const [id, name] of [["correct-words", "words"], ["learn", "learn"]]) {
  $(id).addEventListener("change", async () => {
    const on = $(id).checked;
    if (!(await command("set", { name, on }))) $(id).checked = !on;
  });
}

$("profile").addEventListener("change", async () => {
  if (!(await command("profile", { file: $("profile").value }))) $("profile").value = profileInUse;
});

$("forget").addEventListener("click", () => {
  if (confirm("Forget what was learnt from your words? Enrolled takes stay.")) command("forget");
});
