// What the site keeps in the browser, which all its tabs share.

const FORMAT = 1;
const KEY = `sclair ${new URL(".", import.meta.url).pathname}`;
const EMPTY = { before: "", after: "", correcting: true, vocabulary: "" };

export class Store {
  kept = EMPTY;
  problem = "";
  #unreadable = false;

  /** @param {() => void} changed is called when another tab has kept something */
  constructor(changed) {
    this.#load();
    addEventListener("storage", ({ key }) => key === KEY && (this.#load(), changed()));
  }

  /** @param {Partial<typeof EMPTY>} change */
  keep(change) {
    this.kept = { ...this.kept, ...change };
    if (this.#unreadable) return;
    try {
      localStorage.setItem(KEY, JSON.stringify({ ...this.kept, format: FORMAT }));
      this.problem = "";
    } catch {
      this.problem = "Not saved: this browser's storage is full. Copy the text before you leave.";
    }
  }

  #load() {
    try {
      const stored = JSON.parse(localStorage.getItem(KEY) ?? "null") ?? { ...EMPTY, format: FORMAT };
      this.#unreadable =
        stored.format !== FORMAT ||
        Object.entries(EMPTY).some(([name, value]) => typeof stored[name] !== typeof value);
      if (!this.#unreadable) this.kept = stored;
    } catch {
      this.#unreadable = true;
    }
    this.problem = this.#unreadable
      ? "Not saved: this site's storage is blocked, damaged or from a newer sclair. Allow or clear the site's data."
      : "";
  }
}
