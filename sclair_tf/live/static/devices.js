// The sources that the page itself reads: this phone, a board on a serial port, and a file.

import { $, backend, complain } from "./common.js";
import { watchMotion } from "./motion.js";
import { boardRows, fileRows, linesOf } from "./tables.js";

/** @import { Source } from "./state.js" */

/** @type {(kind: Source["kind"]) => Source} */
export const newSource = (kind) => ({ kind, key: `${kind} ${Math.random()}` });

/** @type {(source: Source, batches: AsyncIterable<number[][]>) => Promise<void>} */
async function feedAll(source, batches) {
  for await (const rows of batches) await backend.feed(source, rows);
  await backend.feed(source, [], true);
}

/**
 * A button that starts a source, and stops it again.
 * @param {string} id
 * @param {(ended: () => void) => Promise<() => unknown>} begin gives a way to stop
 */
function toggle(id, begin) {
  /** @type {(() => unknown) | null} */
  let stop = null;
  const ended = () => {
    stop = null;
    $(id).setAttribute("aria-pressed", false);
  };
  $(id).addEventListener("click", async () => {
    if (stop) return void (stop(), ended());
    if ($(id).getAttribute("aria-pressed") === "true") return; // it is still starting
    $(id).setAttribute("aria-pressed", true);
    complain("");
    try {
      stop = await begin(ended);
      scrollTo(0, 0);
    } catch (error) {
      ended();
      if (!(error instanceof DOMException && error.name === "NotFoundError")) complain(error); // no port was picked
    }
  });
}

toggle("sense", async () => {
  const source = newSource("phone");
  // A TypeError is the network's, so those samples are sent again.
  const refused = (/** @type {Error} */ error) =>
    error instanceof TypeError ? Promise.reject(error) : complain(error);
  const stop = await watchMotion((rows) => backend.feed(source, rows).catch(refused));
  return () => (stop(), backend.feed(source, [], true).catch(complain));
});

$("serial").hidden = !navigator.serial;
toggle("serial", async (ended) => {
  const port = await navigator.serial.requestPort();
  await port.open({ baudRate: 115200 });
  const reader = /** @type {ReadableStream<Uint8Array>} */ (port.readable).getReader();
  feedAll(
    newSource("board"),
    boardRows(linesOf(reader), () => performance.now() / 1000),
  )
    .catch(complain)
    .finally(() => {
      reader.releaseLock();
      ended();
      port.close().catch(() => {}); // an unplugged one is closed already
    });
  return () => reader.cancel();
});

/** @param {File} [file] */
function readFile(file) {
  if (!file) return;
  complain("");
  feedAll(newSource("file"), fileRows(file.name, linesOf(file.stream().getReader()))).catch(complain);
  scrollTo(0, 0);
}

$("open").addEventListener("click", () => $("file").click());
$("file").addEventListener("change", () => {
  readFile($("file").files[0]);
  $("file").value = "";
});
for (const name of /** @type {const} */ (["dragover", "drop"])) {
  addEventListener(name, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (name === "drop") readFile(event.dataTransfer.files[0]);
  });
}
