// The backend of the page that `sclair live` serves.

import { start } from "./app.js";

const PATIENCE = 4000; // ms; the server speaks every second
const NO_ANSWER = "The server does not answer. Is sclair live still running? This page keeps trying.";
const REFUSED = "The server refuses this page. Open the address that sclair live printed.";
const DEGREES = 180 / Math.PI;

/** @type {EventSource | undefined} */
let events;
let requests = new AbortController();
let watchdog = 0;
let typing = false;

/** @type {(route: string, message: object) => Promise<Response>} */
async function post(route, message) {
  const headers = { "Content-Type": "application/json" };
  const request = { method: "POST", headers, body: JSON.stringify(message), signal: requests.signal };
  const response = await fetch(route, request).catch(() => null);
  if (!response) throw new TypeError(NO_ANSWER);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** @param {Parameters<import("./state.js").Backend["listen"]>[0]} show */
function connect(show) {
  events?.close();
  clearTimeout(watchdog);
  if (document.hidden) return; // a browser allows six connections to us, over all its tabs
  const own = (events = new EventSource(document.hasFocus() ? "events?brief&focused" : "events?brief"));
  const cause = () => (own.readyState === EventSource.CLOSED ? REFUSED : NO_ANSWER);

  // A socket can stay open long after the server has stopped.
  function watch() {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => {
      show({ outage: cause() });
      requests.abort();
      requests = new AbortController();
      connect(show);
    }, PATIENCE);
  }

  own.onopen = () => show({ outage: "" });
  own.onerror = () => show({ outage: cause() });
  own.onmessage = ({ data }) => {
    watch();
    const news = JSON.parse(data);
    typing ||= Boolean(news.typist);
    show(news);
  };
  watch();
}

start({
  listen(show) {
    // The typist waits for as long as a page that has the focus is listening.
    for (const change of ["focus", "blur"]) addEventListener(change, () => typing && connect(show));
    document.addEventListener("visibilitychange", () => connect(show));
    connect(show);
  },
  command: async (name, message) => void (await post(`do/${name}`, message)),
  edit: async (was, now) => (await post("field", { was, ...now })).json(),
  async feed({ key, kind }, rows, last = false) {
    const samples = rows.map((row) => row.map((value, at) => value * (at > 3 ? DEGREES : at ? 1 : 1000)));
    await post("motion", { page: key, kind, samples, last });
  },
});
