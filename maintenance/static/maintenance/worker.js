// Answers from the network where there is one, and otherwise from the copy that the page kept.
// A weak signal can hang for minutes, so a kept copy does not wait that long.
const PATIENCE_MS = 4000;

async function answer(request) {
  const find = (key) => caches.match(key, { ignoreVary: true });
  const [same, live] = [await find(request), fetch(request)];
  const slow = new Promise((resolve) => same && setTimeout(resolve, PATIENCE_MS));
  const response = await Promise.race([live, slow]).catch(() => null);
  if (response && response.status < 500) return response;
  return same ?? (request.mode === "navigate" ? await find("latest") : null) ?? response ?? Response.error();
}

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.cache !== "no-store") event.respondWith(answer(event.request));
});
