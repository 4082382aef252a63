// Keeps the whole site, so that it works offline. An update waits until every tab has closed, so
// that a page never mixes the files of two versions.

// `sclair export --web` fills this in.
const { version, files } = { version: "", files: [""] };

const worker = /** @type {any} */ (self);
const prefix = `sclair ${worker.registration.scope} `;

worker.oninstall = (/** @type {any} */ event) => {
  const requests = files.map((name) => new Request(name, { cache: "no-cache" }));
  event.waitUntil(caches.open(prefix + version).then((cache) => cache.addAll(requests)));
};

async function dropOthers() {
  const others = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== prefix + version);
  await Promise.all(others.map((name) => caches.delete(name)));
}

worker.onactivate = (/** @type {any} */ event) => event.waitUntil(dropOthers());

/** @param {Request} request */
async function answer(request) {
  const url = request.url.split(/[?#]/)[0].replace(/\/$/, "/index.html");
  return (await caches.match(url, { cacheName: prefix + version, ignoreVary: true })) ?? fetch(request);
}

worker.onfetch = (/** @type {any} */ event) => event.respondWith(answer(event.request));
