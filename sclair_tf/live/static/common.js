// Whatever a user or a device wrote reaches the page through textContent, never as markup.

export const $ = (id) => document.getElementById(id);

export function element(tag, text = "") {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

/** Show a note, or hide it if it is empty. Unchanged text is left, or screen readers repeat it. */
export function note(id, text) {
  if ($(id).textContent !== text) $(id).textContent = text;
  $(id).hidden = !text;
}

let fading;
export function complain(text) {
  note("error", text && text[0].toUpperCase() + text.slice(1));
  clearTimeout(fading);
  fading = setTimeout(() => note("error", ""), 12000);
}

export function post(route, message, signal) {
  const headers = { "Content-Type": "application/json" };
  return fetch(route, { method: "POST", headers, body: JSON.stringify(message), signal });
}

let queue = Promise.resolve();

/** Gives whether it was done. Commands go one at a time, so that keys stay in order. */
export function command(name, message = {}) {
  queue = queue.then(async () => {
    try {
      const response = await post(`do/${name}`, message);
      complain(response.ok ? "" : await response.text());
      return response.ok;
    } catch {
      complain("sclair live cannot be reached; is it still running?");
      return false;
    }
  });
  return queue;
}

/** Draw points within the unit circle, y up, with a dot where the stroke began. */
export function drawStroke(svg, points = []) {
  const shape = (tag, attributes) => {
    const made = document.createElementNS(svg.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    svg.append(made);
  };
  svg.replaceChildren();
  svg.setAttribute("viewBox", "-1.25 -1.25 2.5 2.5");
  if (!points.length) return;
  shape("polyline", { points: points.map(([x, y]) => `${x},${-y}`).join(" ") });
  shape("circle", { cx: points[0][0], cy: -points[0][1], r: 0.1 });
}
