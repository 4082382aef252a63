// The page in both its uses: served.js or site.js starts it with a backend, which holds the state.

import { $, command, complain, element, note, useBackend } from "./common.js";
import "./devices.js";
import { resyncField, showField } from "./field.js";
import { showGuide, showTakes } from "./guide.js";
import { explainSilence, noteReading } from "./hints.js";
import { showHand, showKeyboard, showTypist, showVocabulary } from "./keyboard.js";
import { showLastLetter, showLetters } from "./letters.js";
import "./pad.js";
import { addSamples, clearSamples, markLetters } from "./signal.js";
import { showStrip } from "./strip.js";

/** @import { Backend, State } from "./state.js" */

/** @type {Record<string, string>} */
const MOUNTING = { given: "as given", unsure: "not yet sure" };

/** @type {{[Part in keyof State]: (value: State[Part]) => void}} */
const show = {
  outage(cause) {
    note("outage", cause);
    if (cause) {
      note("status", "Reconnecting…");
      $("status").classList.remove("on");
    } else {
      clearSamples();
      resyncField();
    }
  },
  english: (state) => note("english", state),
  setup({ links, replay, data }) {
    $("replay").hidden = !replay;
    $("data").textContent = data;
    $("local").hidden = Boolean(links.push);
    $("remote").hidden = !links.push;
    $("push").textContent = links.push ?? "";
    if (links.phone) Object.assign($("qr"), { src: "qr.svg", hidden: false });
  },
  typist: showTypist,
  source({ name, remark, receiving, rate, axes, mounting = "" }) {
    note("status", !name ? "Ready" : receiving ? name : `${name}: stopped`);
    $("status").classList.toggle("on", receiving);
    note("remark", remark);
    note("details", name && axes ? `${rate} Hz · mounting ${axes} (${MOUNTING[mounting] ?? mounting})` : "");
    noteReading({ source: name ?? "" });
  },
  field: showField,
  strip: showStrip,
  text: showLastLetter,
  keyboard(keyboard) {
    showKeyboard(keyboard);
    noteReading({ mode: keyboard.mode, until: keyboard.command?.end });
  },
  hand: showHand,
  vocabulary: showVocabulary,
  letters(letters) {
    showLetters(letters);
    markLetters(letters);
    noteReading({ until: letters.at(-1)?.end });
  },
  guide: showGuide,
  takes: showTakes,
  profile(profile) {
    $("enrolled").hidden = !profile;
    if (!profile) return;
    const saved = `Your profile is in use, and saved as ${profile.file}`;
    const lines = [saved, ...profile.notes, ...profile.warnings];
    $("enrolled").replaceChildren(...lines.map((line) => element("p", line)));
  },
  signal: (rows) => explainSilence(addSamples(rows), rows.length),
};

/** @type {(id: string, text: () => string, select: () => void) => void} */
function copyOnClick(id, text, select) {
  $(id).addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text());
      $(id).animate({ backgroundColor: ["var(--accent)", "transparent"] }, 600);
    } catch {
      select();
      complain("The browser would not copy; it is selected, so copy it yourself.");
    }
  });
}

/** @param {Backend} backend */
export function start(backend) {
  useBackend(backend);
  for (const control of document.querySelectorAll("button[data-do]")) {
    control.addEventListener("click", () => command(control.getAttribute("data-do") ?? ""));
  }
  copyOnClick(
    "copy",
    () => $("text").value,
    () => $("text").select(),
  );
  copyOnClick(
    "copy-push",
    () => $("push").textContent,
    () => getSelection()?.selectAllChildren($("push")),
  );
  $("share").hidden = !navigator.share;
  $("share").addEventListener("click", () => {
    navigator
      .share({ text: $("text").value })
      .catch((error) => error.name === "AbortError" || complain(error));
  });
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) {
    $("arm").pauseAnimations();
    $("arm").setCurrentTime(2.9);
  }
  backend.listen((news) => {
    for (const [part, value] of Object.entries(news)) /** @type {any} */ (show)[part](value);
  });
}
