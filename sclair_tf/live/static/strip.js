// Beside the field: the word being composed with its completions, and a word's other readings.

import { $, button, command, element, refill } from "./common.js";

const SETTLING = 400; // ms after a change in which a finger was still aiming at the row before
const LINGERING = 3000; // ms for which a pointer that has stopped on a row still holds it

/** A row of buttons that does not change under a pointer. */
class Row {
  /** @type {Node[] | null} */
  #waiting = null;
  #content = "";
  #changed = -Infinity;
  #holding = 0;
  #aimedEarlier = false;
  #group;

  /** @param {HTMLElement} group */
  constructor(group) {
    this.#group = group;
    group.addEventListener("pointermove", () => this.#hold());
    group.addEventListener("pointerdown", ({ pointerType, timeStamp }) => {
      this.#aimedEarlier = pointerType !== "mouse" && timeStamp - this.#changed < SETTLING;
      this.#hold();
    });
    // A finger leaves before its click is sent.
    group.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && this.#release());
    group.addEventListener("mousedown", (event) => event.preventDefault()); // the field keeps the focus
    group.addEventListener(
      "click",
      (event) => event.detail && this.#aimedEarlier && event.stopPropagation(),
      true,
    );
    group.addEventListener("click", () => this.#release());
  }

  /** @type {(content: unknown, children: () => Node[]) => void} */
  show(content, children) {
    if (this.#content === JSON.stringify(content)) return;
    this.#content = JSON.stringify(content);
    this.#waiting = children();
    if (!this.#holding || !this.#group.querySelector("button")) this.#release();
  }

  #hold() {
    clearTimeout(this.#holding);
    this.#holding = setTimeout(() => this.#release(), LINGERING);
  }

  #release() {
    clearTimeout(this.#holding);
    this.#holding = 0;
    if (!this.#waiting) return;
    if (this.#group.querySelector("button")) this.#changed = performance.now();
    refill(this.#group, this.#waiting, $("text"));
    this.#waiting = null;
  }
}

const completionRow = new Row($("completions"));
const readingRow = new Row($("words"));

/** @param {import("./state.js").State["strip"]} strip */
export function showStrip({ composing, completions, swipe, readings }) {
  $("composing").textContent = composing.join(" ");
  completionRow.show([completions, swipe], () =>
    completions.map((word, rank) => {
      const made = button(word, () => command("complete", { word }));
      if (swipe && !rank) made.append(element("small", "swipe →"));
      return made;
    }),
  );
  readingRow.show(readings, () =>
    (readings && readings.choices.length > 1 ? readings.choices : []).map((word) => {
      const made = button(word, () =>
        command("choose", { number: readings?.number, was: readings?.text, word }),
      );
      made.setAttribute("aria-pressed", String(word === readings?.text));
      return made;
    }),
  );
}
