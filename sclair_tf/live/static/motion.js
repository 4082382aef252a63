// This device's own motion sensors.

const BATCH = 100; // ms
const PATIENCE = 3000; // ms in which a whole sample must come
const MOST_WAITING = 600;
const RADIANS = Math.PI / 180;

/** Every browser on iOS reports acceleration with the opposite sign. An iPad calls itself a Mac. */
function accelerationSign() {
  const { userAgent, maxTouchPoints } = navigator;
  return /iPhone|iPad|iPod/.test(userAgent) || (/Macintosh/.test(userAgent) && maxTouchPoints > 1) ? -1 : 1;
}

async function askPermission() {
  if (!isSecureContext)
    throw new Error("Browsers give motion only over HTTPS; open this page's https address.");
  if (!window.DeviceMotionEvent) throw new Error("This browser has no motion sensors.");
  // iOS asks its user, and only straight from a tap.
  const answer = await /** @type {any} */ (DeviceMotionEvent).requestPermission?.().catch(() => "denied");
  const setting = await navigator.permissions
    ?.query(/** @type {any} */ ({ name: "gyroscope" }))
    .catch(() => null);
  if (answer === "denied" || setting?.state === "denied") {
    throw new Error(
      "Motion was not allowed. Allow it in this site's settings, or reopen the browser to be asked again.",
    );
  }
}

/** Returns a way to stop. */
function keepAwake() {
  /** @type {Promise<WakeLockSentinel | null> | undefined} */
  let lock;
  const request = () => document.hidden || (lock = navigator.wakeLock?.request("screen").catch(() => null));
  document.addEventListener("visibilitychange", request);
  request();
  return async () => {
    document.removeEventListener("visibilitychange", request);
    (await lock)?.release();
  };
}

/**
 * Settles at the first whole sample, with a way to stop, or rejects with why there is none.
 * @param {(rows: number[][]) => Promise<unknown>} take gets rows of seconds, m/s² and rad/s, one
 *   batch at a time. Those that it rejects come again.
 * @returns {Promise<() => void>}
 */
export async function watchMotion(take) {
  await askPermission();
  const sign = accelerationSign();
  const letSleep = keepAwake();
  /** @type {number[][]} */
  let waiting = [];
  let running = true;
  let accelerates = false;

  /** @param {DeviceMotionEvent} event */
  function collect({ timeStamp, accelerationIncludingGravity: acc, rotationRate: turn }) {
    const force = [acc?.x, acc?.y, acc?.z].map((value) => sign * (value ?? NaN));
    const rates = [turn?.alpha, turn?.beta, turn?.gamma].map((value) => RADIANS * (value ?? NaN));
    accelerates ||= force.every(Number.isFinite);
    if ([...force, ...rates].every(Number.isFinite)) waiting.push([timeStamp / 1000, ...force, ...rates]);
  }

  function stop() {
    running = false;
    removeEventListener("devicemotion", collect);
    letSleep();
  }

  const nextBatch = () => new Promise((resume) => setTimeout(resume, BATCH));

  async function deliver() {
    for (; running; await nextBatch()) {
      const rows = waiting.splice(0);
      if (rows.length) await take(rows).catch(() => (waiting = [...rows, ...waiting].slice(-MOST_WAITING)));
    }
  }

  addEventListener("devicemotion", collect);
  for (let waited = 0; !waiting.length && waited < PATIENCE; waited += BATCH) await nextBatch();
  if (!waiting.length) {
    stop();
    const lack = accelerates ? "has no gyroscope" : "gives no motion";
    throw new Error(`This device ${lack}. Try a phone with a gyroscope, or draw the letters.`);
  }
  deliver();
  return stop;
}
