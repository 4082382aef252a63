// Keeps the page in step with the server, which holds all the state.

import { $, command, complain, element, note } from "./common.js";
import { showGuide } from "./guide.js";
import { showHand, showKeyboard, showTypist } from "./keyboard.js";
import "./keys.js";
import "./motion.js";
import { addSamples, clearSamples, markLetters } from "./signal.js";
import { showLetters, showText } from "./text.js";

const MOUNTING = { given: "as given", found: "found", unsure: "not yet sure", assumed: "assumed" };
let events;
let typing = false;

const show = {
  setup({ links, replay, data }) {
    $("replay").hidden = !replay;
    $("data").textContent = data;
    $("local").hidden = Boolean(links.push);
    $("remote").hidden = !links.push;
    $("push").textContent = links.push ?? "";
    if (links.phone) Object.assign($("qr"), { src: "qr.svg", hidden: false });
  },
  typist(typist) {
    typing = Boolean(typist);
    showTypist(typist);
  },
  source({ name, remark, receiving, rate, axes, mounting }) {
    note("status", !name ? "Waiting for a device" : receiving ? name : `${name}: stopped`);
    $("status").classList.toggle("on", receiving);
    document.body.classList.toggle("unconnected", !name);
    note("remark", remark);
    note("details", name ? `${rate} Hz · mounting ${axes} (${MOUNTING[mounting] ?? mounting})` : "");
  },
  text: showText,
  keyboard: showKeyboard,
  hand: showHand,
  letters(letters) {
    showLetters(letters);
    markLetters(letters);
  },
  guide: showGuide,
  profile(profile) {
    $("enrolled").hidden = !profile;
    if (!profile) return;
    const saved = `Your profile is in use, and saved as ${profile.file}`;
    const lines = [saved, ...profile.notes, ...profile.warnings];
    $("enrolled").replaceChildren(...lines.map((line) => element("p", line)));
  },
  signal: addSamples,
};

function listen() {
  events?.close();
  if (document.hidden) return; // a browser allows six connections to us, over all its tabs
  events = new EventSource(document.hasFocus() ? "events?focused" : "events");
  events.onopen = clearSamples;
  events.onmessage = ({ data }) => {
    for (const [part, value] of Object.entries(JSON.parse(data))) show[part](value);
  };
  events.onerror = () => {
    const refused = events.readyState === EventSource.CLOSED;
    note("status", refused ? "Refused: open the address that sclair live printed" : "Reconnecting…");
    $("status").classList.remove("on");
    if (refused) setTimeout(listen, 5000);
  };
}

for (const button of document.querySelectorAll("[data-do]")) {
  button.addEventListener("click", () => command(button.dataset.do));
}

for (const [button, source] of [["copy", "text"], ["copy-push", "push"]]) {
  $(button).addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText($(source).textContent);
      $(button).animate({ backgroundColor: ["var(--accent)", "transparent"] }, 600);
    } catch {
      getSelection().selectAllChildren($(source));
      complain("The browser would not copy; it is selected, so copy it yourself.");
    }
  });
}

// The typist waits for as long as a page that has the focus is listening.
for (const change of ["focus", "blur"]) addEventListener(change, () => typing && listen());
document.addEventListener("visibilitychange", listen);
listen();
