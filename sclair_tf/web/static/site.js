// The backend of the static site: it holds the text, and recognises in a worker.

import { start } from "./app.js";
import { OwnWords } from "./own-words.js";
import { Readings } from "./readings.js";
import { open } from "./sclair.js";
import { Store } from "./store.js";
import { Streams } from "./streams.js";
import { plain, withoutWord, withWord } from "./typing.js";

/** @import { Events, Writer } from "./sclair.js" */
/** @import { Split, State } from "./state.js" */
/** @typedef {{writer: Writer, streams: Streams, ownWords: OwnWords}} Parts */

/** @type {(news: Partial<State>) => void} */
let show = () => {};
const readings = new Readings();
const store = new Store(() => {
  showText();
  showKeyboard();
  opening.then(({ ownWords }) => ownWords.load(store.kept.vocabulary));
});
let revision = 0;
/** @type {Events["composing"]} */
let composing = { words: [], completions: [], swipeCompletes: false };
/** @type {Omit<State["keyboard"], "words" | "problem">} */
const keyboard = { mode: "letters", modes: ["letters", "digits", "paused"], gestures: true, command: null };

const field = () => ({ before: store.kept.before, after: store.kept.after, revision });

/** @param {Partial<typeof keyboard>} change */
function showKeyboard(change = {}) {
  Object.assign(keyboard, change);
  show({ keyboard: { ...keyboard, words: store.kept.correcting, problem: store.problem } });
}

function showStrip() {
  const strip = {
    composing: composing.words.map(({ text, raw }) => (store.kept.correcting ? text : raw)),
    completions: composing.completions.map(({ text }) => text),
    swipe: composing.swipeCompletes,
    readings: readings.atCaret(store.kept),
  };
  show({ strip });
}

function showText() {
  revision++;
  show({ field: field() });
  showStrip();
}

/** @param {Partial<Store["kept"]>} change */
function keep(change) {
  const { problem } = store;
  store.keep(change);
  if (problem !== store.problem) showKeyboard();
}

/** @param {Split} split */
function setText({ before, after }) {
  keep({ before, after });
  showText();
}

/** @param {Parts} parts */
function listen({ writer, streams, ownWords }) {
  writer.on("mode", (mode) => showKeyboard({ mode }));
  writer.on("vocabulary", ({ words }) => show({ vocabulary: words }));
  writer.on("composing", (now) => {
    composing = now;
    showStrip();
  });
  writer.on("word", (decoded) => {
    const { before, after, correcting } = store.kept;
    const word = correcting || decoded.completed || !decoded.raw ? decoded : { text: decoded.raw };
    readings.add(decoded);
    ownWords.follow(before, decoded.raw && streams.source?.kind !== "file" ? word : null);
    setText(withWord(before, after, word));
  });
  writer.on("command", (given) => {
    const { before, after } = store.kept;
    if (given.command === "delete") {
      ownWords.unsettled = null;
      setText(withoutWord(before, after));
    } else if (given.command === "enter") {
      ownWords.follow(before, null);
      setText(withWord(before, after, { text: "\n" }));
    }
    showKeyboard({ command: streams.onPlot(given) });
  });
}

/** @returns {Promise<Parts>} */
async function openParts() {
  const writer = await open();
  const ownWords = new OwnWords(writer, store.kept.vocabulary, (vocabulary) => keep({ vocabulary }));
  const parts = { writer, ownWords, streams: new Streams(writer, show) };
  listen(parts);
  writer.follow(store.kept.before);
  show({ english: "Letters work already. Words are corrected once English has arrived." });
  ownWords.loaded
    .then(() => show({ english: "" }))
    .catch((error) => show({ english: `Words may be wrong: ${error.message}.` }))
    // Only now, so that English is not fetched twice at once. Without one, the site works online.
    .then(() => navigator.serviceWorker?.register("service-worker.js").catch(() => {}));
  return parts;
}

const opening = openParts();

/** @type {Record<string, (parts: Parts, message: any) => unknown>} */
const commands = {
  mode: ({ writer }, { mode }) => writer.setMode(mode),
  complete: ({ writer }, { word }) => writer.complete(word),
  "add-word": ({ ownWords }, { word, cased }) => ownWords.add(word, cased),
  "remove-word": ({ writer }, { word }) => writer.removeWord(word),
  async set({ writer }, { on }) {
    await writer.finish();
    keep({ correcting: on });
    showKeyboard();
  },
  async clear({ writer, streams }) {
    await writer.follow("");
    setText({ before: "", after: "" });
    streams.showLetters([]);
  },
  async choose({ writer, ownWords }, chosen) {
    const { choice, ...split } = readings.choose(store.kept, chosen);
    setText(split);
    ownWords.unsettled = null;
    ownWords.add(plain(choice), false);
    if (!composing.words.length) await writer.follow(split.before);
  },
};

start({
  listen(given) {
    show = given;
    showText();
    showKeyboard();
    opening.catch((error) => show({ outage: error.message }));
  },
  command: async (name, message) => void (await commands[name](await opening, message)),
  async edit(was, now) {
    const writer = (await opening.catch(() => null))?.writer;
    if (composing.words.length) await writer?.finish();
    const accepted = was === store.kept.before + store.kept.after;
    if (accepted) {
      setText(now);
      writer?.follow(now.before);
    }
    return { accepted, field: field() };
  },
  async feed(source, rows, last) {
    const { streams } = await opening;
    if (rows.length) await streams.push(source, rows, () => store.kept.before);
    if (last) await streams.end(source);
  },
});
