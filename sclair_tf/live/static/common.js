// Whatever a user or a device wrote reaches the page through textContent, never as markup.

/** @type {(id: string) => any} */
export const $ = (id) => document.getElementById(id);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 */
export function element(tag, text = "") {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

/** @type {(text: string, action: () => unknown, label?: string) => HTMLButtonElement} */
export function button(text, action, label) {
  const made = element("button", text);
  if (label) made.setAttribute("aria-label", label);
  made.addEventListener("click", action);
  return made;
}

/**
 * Gives it new children. If it had the focus, the button in the same place gets it, or `otherwise`.
 * @type {(group: HTMLElement, children: Node[], otherwise: HTMLElement) => void}
 */
export function refill(group, children, otherwise) {
  const place = [...group.querySelectorAll("button")].findIndex((one) => one === document.activeElement);
  group.replaceChildren(...children);
  const buttons = [...group.querySelectorAll("button")];
  if (place >= 0) (buttons[place] ?? buttons.at(-1) ?? otherwise).focus({ preventScroll: true });
}

/**
 * Shows a note, or hides it if it is empty. Unchanged text is left, or screen readers repeat it.
 * @type {(id: string, text: string) => void}
 */
export function note(id, text) {
  if ($(id).textContent !== text) $(id).textContent = text;
  $(id).hidden = !text;
}

let fading = 0;

/** @param {unknown} cause an Error or a sentence; "" takes the last one away */
export function complain(cause) {
  const text = cause instanceof Error ? cause.message : String(cause);
  note("error", /^[a-z]+ /.test(text) ? text[0].toUpperCase() + text.slice(1) : text);
  clearTimeout(fading);
  fading = setTimeout(() => note("error", ""), 12000);
}

/** @type {import("./state.js").Backend} */
export let backend;
/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/** @param {import("./state.js").Backend} given */
export function useBackend(given) {
  backend = given;
}

/**
 * Edits and commands go one at a time, so that they stay in order.
 * @type {<Result>(request: () => Promise<Result>) => Promise<Result>}
 */
export function inTurn(request) {
  const result = queue.then(request);
  queue = result.catch(() => {});
  return result;
}

/** @type {(name: string, message?: object) => Promise<boolean>} whether it was done */
export async function command(name, message = {}) {
  try {
    await inTurn(() => backend.command(name, message));
    complain("");
    return true;
  } catch (error) {
    complain(error);
    return false;
  }
}

/**
 * A picture of points within the unit circle, y up, with a dot where the stroke began.
 * @param {number[][]} points
 */
export function strokePicture(points = []) {
  /** @type {(tag: string, attributes: object) => SVGElement} */
  const shape = (tag, attributes) => {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    return made;
  };
  const picture = shape("svg", { class: "stroke", viewBox: "-1.25 -1.25 2.5 2.5", "aria-hidden": true });
  if (!points.length) return picture;
  picture.append(shape("polyline", { points: points.map(([x, y]) => `${x},${-y}`).join(" ") }));
  picture.append(shape("circle", { cx: points[0][0], cy: -points[0][1], r: 0.1 }));
  return picture;
}
