// The guided recording.

import { $, command, drawStroke, note } from "./common.js";

let current = null;

function instruction({ prompt, recording, kind, gesture }) {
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

export function showGuide(guide) {
  const before = current;
  current = guide;
  document.body.classList.toggle("guiding", Boolean(guide));
  $("guide").hidden = !guide;
  for (const id of ["writing", "reading", "teach"]) $(id).hidden = Boolean(guide);
  if (!guide) {
    if (before) {
      $("text").focus();
      scrollTo(0, 0);
    }
    return;
  }
  const { writer, prompt, recording, done, total, last, take, problem } = guide;
  const finished = prompt === null;
  const phrases = guide.kind === "phrase";
  $("enroll").hidden = phrases;
  $("take-stroke").toggleAttribute("hidden", phrases);
  $("guide").classList.toggle("recording", recording);
  $("count").textContent = `${writer}: ${done} of ${total}`;
  Object.assign($("progress"), { max: total, value: done });
  note("prompt", prompt ?? "Done");
  $("prompt").classList.toggle("long", finished || prompt.length > 2);
  note("instruction", instruction(guide));
  note("problem", problem);
  drawStroke($("take-stroke"), take?.stroke);
  const differs = last && take && take.letter !== last.label;
  const saved = last ? `Saved ${last.file}` : "Your last take appears here.";
  note("take-caption", differs ? `${saved}; so far it reads as ${take.letter}` : saved);
  $("record").textContent = recording ? "Stop" : "Record";
  $("record").hidden = $("skip").hidden = finished;
  $("redo").disabled = !last;
  $("enroll").classList.toggle("primary", finished);
  const next = !finished ? "record" : phrases ? "leave" : "enroll";
  if (!before || finished !== (before.prompt === null)) $(next).focus();
  if (!before) scrollTo(0, 0);
}

$("start").addEventListener("submit", (event) => {
  event.preventDefault();
  const { writer, labels, takes, phrases } = Object.fromEntries(new FormData(event.target));
  const prompts = $("kind").value === "phrases" ? { phrases } : { labels };
  command("guide", { writer, takes: Number(takes), ...prompts });
});

function showKind() {
  $("phrases").hidden = $("kind").value !== "phrases";
  $("labels").hidden = !$("phrases").hidden;
}
$("kind").addEventListener("change", showKind);
addEventListener("pageshow", showKind);

$("record").addEventListener("click", () => command(current.recording ? "stop" : "record"));

$("enroll").addEventListener("click", async () => {
  const label = $("enroll").textContent;
  Object.assign($("enroll"), { textContent: "Enrolling…", disabled: true });
  await command("enroll");
  Object.assign($("enroll"), { textContent: label, disabled: false });
});
