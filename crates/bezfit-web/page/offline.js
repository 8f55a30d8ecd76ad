// A service worker that keeps the whole page for use without a network. It keeps one build's files
// together, as scripts and module must match: a new build takes over once the old page is closed.

/**
 * The few names of a service worker's scope that are used here, with the list that the build writes.
 * @type {{ importScripts(name: string): void, SITE: { version: string, files: string[] },
 *   clients: { claim(): Promise<void> }, registration: { scope: string },
 *   addEventListener(type: string, listener: (event: { request: Request,
 *     waitUntil(work: Promise<unknown>): void, respondWith(response: Promise<Response>): void
 *   }) => void): void }}
 */
const scope = /** @type {never} */ (self);
scope.importScripts("site.js");

/** Other pages of the same host have caches too. */
const PREFIX = `bezfit ${scope.registration.scope} `;
const cacheName = PREFIX + scope.SITE.version;

scope.addEventListener("install", (event) => {
  const requests = ["./", ...scope.SITE.files].map((it) => new Request(it, { cache: "no-cache" }));
  event.waitUntil(caches.open(cacheName).then((cache) => cache.addAll(requests)));
});

scope.addEventListener("activate", (event) => {
  const clear = async () => {
    const old = (await caches.keys()).filter((it) => it.startsWith(PREFIX) && it !== cacheName);
    await Promise.all(old.map((name) => caches.delete(name)));
    await scope.clients.claim();
  };
  event.waitUntil(clear());
});

scope.addEventListener("fetch", (event) => {
  const kept = caches.match(event.request, { cacheName, ignoreSearch: true, ignoreVary: true });
  event.respondWith(kept.then((response) => response ?? fetch(event.request)));
});
