// Runs the core away from the page's thread. Each call is answered with the events that it caused.

import { Composer } from "./composer.js";
import { Core, fetched } from "./core.js";
import { strokeOf } from "./stroke.js";

/** @import { Choice, Events, Mode, Sample } from "./sclair.js" */

const KEPT_SECONDS = 8;
const QUIET_SECONDS = 2; // of a still wrist, after which the core may be opened again
const STILL = 0.3; // rad/s

const core = new Core();
/** @type {[keyof Events, unknown][]} */
let told = [];
/** @type {Sample[]} */
let recent = [];
/** @type {{choices: Choice[], completions: Choice[], entries: string[]}} parts of the next event */
const heard = { choices: [], completions: [], entries: [] };
/** @type {Omit<Events["composing"], "words">} */
let offer = { completions: [], swipeCompletes: false };
let composer = new Composer(() => {});
let moved = -Infinity;
let englishWaits = false;
let context = ["", ""];
const lastTold = { composing: "", mode: "letters" };

/** @type {<Name extends keyof Events>(name: Name, detail: Events[Name]) => void} */
const tell = (name, detail) => void told.push([name, detail]);

/** @type {Record<string, (...given: number[]) => void>} */
const page = {
  on_letter(label, confidence, start, end, decoded, spaced, provisional, number, replaces) {
    const read = { letter: core.text(label), start, end };
    composer.letter(read, { decoded, spaced, provisional, number, replaces });
    if (!read.letter) return;
    const own = recent.filter(([time]) => time >= start && time <= end);
    tell("letter", { ...read, confidence, stroke: strokeOf(own, core.text(core.exports.axes())) });
  },
  on_command(name, start, end) {
    composer.endJoined(start);
    tell("command", { command: /** @type {any} */ (core.text(name)), start, end });
  },
  on_pause: () => composer.endJoined(),
  on_choice(text, cased, joins, completion) {
    const choice = { text: core.text(text), cased: Boolean(cased), joins: Boolean(joins) };
    heard[completion ? "completions" : "choices"].push(choice);
  },
  on_word(final, index, first, letters, completed, swipe) {
    composer.word(heard.choices.splice(0), { final, index, first, letters, completed });
    offer = { completions: heard.completions.splice(0), swipeCompletes: Boolean(swipe) };
  },
  on_entry(at, listed) {
    // English's words only rise, and are left out unless they have been given a case.
    const word = core.text(at);
    if (!listed || word !== word.toUpperCase()) heard.entries.push(word);
  },
};

function open() {
  if (!core.exports.open()) throw new Error("the recogniser did not start; reload");
  composer = new Composer((word) => tell("word", word));
  englishWaits = false;
  core.withCopies(context, core.exports.follow);
  core.exports.compose();
}

/** The core takes a lexicon only when it opens, so English waits for a rest between words. */
function takeEnglishIfQuiet() {
  const now = recent.at(-1)?.[0] ?? 0;
  if (!englishWaits || now - moved < QUIET_SECONDS || composer.words.length) return;
  const modes = [core.exports.reads_digits(), core.exports.is_paused()];
  open();
  core.exports.set_modes(...modes);
}

/** @type {Record<string, (...given: any[]) => unknown>} */
const calls = {
  async start() {
    await core.load(page);
    open();
  },
  async loadEnglish() {
    const english = await fetched("english.lexicon");
    const fault = core.exports.use_lexicon(core.copy(english), english.length);
    if (fault) throw new Error(`english.lexicon: ${core.text(fault)}; export the site again`);
    core.withCopies([""], core.exports.load_vocabulary);
    englishWaits = true;
    takeEnglishIfQuiet();
  },
  push(/** @type {Sample[]} */ samples) {
    for (const sample of samples.filter((row) => row.length === 7 && row.every(Number.isFinite))) {
      const [time] = sample;
      if (recent.push(sample) % 512 === 0) {
        recent = recent.filter(([own]) => Math.abs(time - own) < KEPT_SECONDS);
      }
      if (Math.hypot(...sample.slice(4)) > STILL) moved = time;
      core.exports.push(...sample);
      takeEnglishIfQuiet();
    }
  },
  flush() {
    core.exports.flush();
    composer.endJoined();
    moved = -Infinity;
    takeEnglishIfQuiet();
  },
  restart() {
    calls.flush();
    recent = [];
    open();
  },
  finish() {
    // Or the second reading of the last letter would begin another word.
    if (composer.awaitsRevision) core.exports.flush();
    core.exports.finish();
    core.exports.compose();
    composer.endJoined();
  },
  follow(/** @type {string[]} */ words) {
    calls.finish();
    told = [];
    core.withCopies((context = words), core.exports.follow);
    core.exports.compose();
  },
  complete(/** @type {string} */ text) {
    composer.endJoined();
    const rank = offer.completions.findIndex((one) => one.text === text);
    if (rank < 0 || !core.exports.complete(rank)) throw new Error("that word has just changed; choose again");
  },
  changeVocabulary(/** @type {string} */ name, /** @type {string} */ text) {
    if (core.withCopies([text], core.exports[name]) === 0)
      throw new Error("your words are from a newer sclair; reload");
    const at = core.exports.store_vocabulary();
    const words = heard.entries.splice(0).sort(new Intl.Collator().compare);
    if (at) tell("vocabulary", { words, stored: core.text(at) });
    core.exports.release(at);
  },
  setMode(/** @type {Mode} */ mode) {
    calls.finish();
    const paused = mode === "paused";
    core.exports.set_modes(paused ? core.exports.reads_digits() : mode === "digits", paused);
  },
};

function tellChanges() {
  const composing = { words: composer.words, ...offer };
  const mode = core.exports.is_paused() ? "paused" : core.exports.reads_digits() ? "digits" : "letters";
  if (lastTold.composing !== JSON.stringify(composing)) tell("composing", composing);
  if (lastTold.mode !== mode) tell("mode", mode);
  Object.assign(lastTold, { composing: JSON.stringify(composing), mode });
}

onmessage = async ({ data: { id, name, given } }) => {
  let error = "";
  try {
    await calls[name](...given);
    tellChanges();
  } catch (thrown) {
    error = thrown instanceof Error ? thrown.message : String(thrown);
  }
  postMessage({ id, told: told.splice(0), error });
};
