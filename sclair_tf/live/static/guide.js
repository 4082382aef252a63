// The guided recording, and the list of a person's takes.

import { $, button, command, element, note, refill, strokePicture } from "./common.js";

/** @import { State } from "./state.js" */

/** @type {State["guide"]} */
let current = null;

/** @param {NonNullable<State["guide"]>} guide */
function instruction({ prompt, recording, kind, gesture, read }) {
  if (read !== null) return `It was read as “${read}”. Keep it if you wrote all of it.`;
  if (kind === "phrase") {
    if (prompt === null) return "That was the last one. Each is saved with its text.";
    if (recording) return "Write it at your own pace, then hold still or press Stop.";
    return "Read it, then press Record.";
  }
  if (prompt === null) return "That was the last one. Finish to make your profile.";
  if (recording) return "Write it now, then hold still for a second.";
  const begin = "Put your hand where it begins, then press Record.";
  return gesture ? `A gesture of your own: any one movement. ${begin}` : begin;
}

/** @param {State["guide"]} guide */
export function showGuide(guide) {
  const before = current;
  current = guide;
  document.body.classList.toggle("guiding", Boolean(guide));
  $("guide").hidden = !guide;
  if (!guide) {
    if (before) {
      $("text").focus();
      scrollTo(0, 0);
    }
    return;
  }
  const { writer, prompt, recording, done, skipped, total, last, take, read, problem } = guide;
  const finished = prompt === null;
  const phrases = guide.kind === "phrase";
  $("enroll").hidden = $("take-stroke").hidden = phrases;
  $("guide").classList.toggle("recording", recording);
  $("count").textContent = `${writer}: ${done} of ${total} saved${skipped ? `, ${skipped} skipped` : ""}`;
  Object.assign($("progress"), { max: total, value: done + skipped });
  note("prompt", prompt ?? "Done");
  $("prompt").classList.toggle("long", finished || prompt.length > 2);
  note("instruction", instruction(guide));
  note("problem", problem);
  $("take-stroke").replaceChildren(strokePicture(take?.stroke));
  const differs = last && take && take.letter !== last.label;
  const saved = last ? `Saved ${last.file}` : "Your last take appears here.";
  note("take-caption", differs ? `${saved}; so far it reads as ${take.letter}` : saved);
  $("record").textContent = read !== null ? "Keep" : recording ? "Stop" : "Record";
  $("record").hidden = $("skip").hidden = finished;
  $("redo").textContent = read !== null ? "Redo" : "Redo last";
  $("redo").disabled = !last && read === null;
  $("enroll").classList.toggle("primary", finished);
  const next = !finished ? "record" : phrases ? "leave" : "enroll";
  if (!before || finished !== (before.prompt === null)) $(next).focus();
  if (!before) scrollTo(0, 0);
}

/** @param {State["takes"]} listed */
export function showTakes(listed) {
  $("takes").hidden = !listed;
  if (!listed) return;
  const { writer, takes } = listed;
  $("takes-title").textContent = `${writer}: ${takes.length} ${takes.length === 1 ? "take" : "takes"}`;
  const items = takes.map(({ file, label, stroke }) => {
    const item = element("li");
    const remove = () => confirm(`Delete ${file}?`) && command("remove-take", { file });
    item.append(
      ...(stroke.length ? [strokePicture(stroke)] : []),
      element("b", label),
      button("Remove", remove, `Remove ${file}`),
    );
    item.classList.toggle("phrase", !stroke.length);
    return item;
  });
  refill($("take-list"), items, $("list-takes"));
}

$("start").addEventListener("submit", (/** @type {SubmitEvent} */ event) => {
  event.preventDefault();
  const { writer, labels, takes, phrases } = Object.fromEntries(new FormData($("start")));
  const prompts = $("kind").value === "phrases" ? { phrases, review: true } : { labels };
  if (event.submitter === $("list-takes")) command("takes", { writer });
  else command("guide", { writer, takes: Number(takes), ...prompts });
});

function showKind() {
  $("phrases").hidden = $("kind").value !== "phrases";
  $("labels").hidden = !$("phrases").hidden;
}
$("kind").addEventListener("change", showKind);
addEventListener("pageshow", showKind);

$("record").addEventListener("click", () => {
  if (current) command(current.read !== null ? "keep" : current.recording ? "stop" : "record");
});

$("enroll").addEventListener("click", async () => {
  const label = $("enroll").textContent;
  Object.assign($("enroll"), { textContent: "Enrolling…", disabled: true });
  await command("enroll");
  Object.assign($("enroll"), { textContent: label, disabled: false });
});

// Space is for the take, whichever button has the focus. Enter presses that button.
for (const name of /** @type {const} */ (["keydown", "keyup"])) {
  document.addEventListener(name, (event) => {
    const control = { " ": $("record"), r: $("redo") }[event.key.toLowerCase()];
    if (!current || !control || control.hidden || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (name === "keydown" && !event.repeat) control.click();
  });
}
