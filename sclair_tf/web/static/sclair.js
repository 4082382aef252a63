// The module that other pages import. sclair.d.ts describes it.

import { watchMotion } from "./motion.js";
import { lastWords, withoutWord, withWord } from "./typing.js";

/** @import { Writer } from "./sclair.js" */

/** @returns {Promise<Writer>} */
export async function open() {
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  const events = new EventTarget();
  /** @type {Map<number, {resolve: () => void, reject: (error: Error) => void}>} */
  const waiting = new Map();
  let calls = 0;

  /** @type {(name: string, ...given: unknown[]) => Promise<void>} */
  const call = (name, ...given) =>
    new Promise((resolve, reject) => {
      waiting.set(++calls, { resolve, reject });
      worker.postMessage({ id: calls, name, given });
    });

  worker.onmessage = ({ data: { id, told, error } }) => {
    for (const [name, detail] of told) events.dispatchEvent(new CustomEvent(name, { detail }));
    if (error) waiting.get(id)?.reject(new Error(error));
    else waiting.get(id)?.resolve();
    waiting.delete(id);
  };
  worker.onerror = () => {
    for (const { reject } of waiting.values()) reject(new Error("worker.js did not start; reload"));
  };

  await call("start");
  const english = call("loadEnglish");
  /** @type {(name: string) => (text: string) => Promise<void>} */
  const withEnglish = (name) => (text) => english.then(() => call("changeVocabulary", name, text));
  /** @type {Writer} */
  const writer = {
    english,
    on(name, listener) {
      const hear = (/** @type {any} */ event) => listener(event.detail);
      events.addEventListener(name, hear);
      return () => events.removeEventListener(name, hear);
    },
    writeInto: (field) => writeInto(writer, field),
    async useMotion() {
      const stop = await watchMotion(writer.push);
      return () => {
        stop();
        writer.flush();
      };
    },
    push: (samples) => call("push", samples),
    flush: () => call("flush"),
    restart: () => call("restart"),
    finish: () => call("finish"),
    follow: (text) => call("follow", lastWords(text)),
    complete: (text) => call("complete", text),
    useVocabulary: withEnglish("load_vocabulary"),
    addWord: withEnglish("add_word"),
    keepWord: withEnglish("keep_word"),
    removeWord: withEnglish("remove_word"),
    setMode: (mode) => call("setMode", mode),
    close: () => worker.terminate(),
  };
  return writer;
}

/**
 * @param {Writer} writer
 * @param {HTMLTextAreaElement | HTMLInputElement} field
 */
function writeInto(writer, field) {
  const before = () => field.value.slice(0, field.selectionEnd ?? undefined);
  let composing = false;

  /** @param {(before: string, after: string) => {before: string, after: string}} change */
  function edit(change) {
    const changed = change(before(), field.value.slice(before().length));
    field.value = changed.before + changed.after;
    field.setSelectionRange(changed.before.length, changed.before.length);
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }

  const follow = () => composing || writer.follow(before());
  const moves = ["keyup", "pointerup"];
  for (const name of moves) field.addEventListener(name, follow);
  const stops = [
    writer.on("composing", ({ words }) => (composing = words.length > 0)),
    writer.on("word", (word) => edit((before, after) => withWord(before, after, word))),
    writer.on("command", ({ command }) => {
      if (command === "delete") edit(withoutWord);
      if (command === "enter") edit((before, after) => withWord(before, after, { text: "\n" }));
    }),
  ];
  follow();
  return () => {
    for (const name of moves) field.removeEventListener(name, follow);
    for (const stop of stops) stop();
  };
}
