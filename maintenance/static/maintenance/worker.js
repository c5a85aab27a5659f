// Answers from the network where there is one. Otherwise every page leads to a list that the device has kept.
const LIST = "/due/offline/";
// A weak signal can hang for minutes, so a kept copy does not wait that long.
const PATIENCE_MS = 4000;
// Another list that holds the asset may lack the rest of its room, so it is second best.
const LONGER_MS = 12_000;
const NO_SERVER = [502, 504];
const NOTHING_KEPT = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>No connection · Railcase</title><main><h1>There is no connection</h1>
<p>This device has no list of work yet. It keeps one when a maintainer or engineer opens Railcase with a connection.</p>
<p><a href="">Try again</a> or <a href="/">go to Today</a>.</p></main></html>`;

const kept = (request) => caches.match(request, { ignoreVary: true });

// Newest first.
async function keptLists() {
  const names = (await caches.keys()).filter((name) => name.startsWith("trackside"));
  const requests = await Promise.all(names.map(async (name) => (await caches.open(name)).keys()));
  return requests.flat().filter(({ url }) => new URL(url).pathname === LIST).reverse();
}

// How a list would name the asset that an address is about. A label's code holds the address of its page.
function markOf(url) {
  const id = url.searchParams.get("asset")?.match(/^#(\d+)$/) ?? url.pathname.match(/^\/assets\/(\d+)\//);
  const page = url.pathname.match(/^\/[a-z-]+\/\d+\//);
  return id ? `"id": ${id[1]}, "code"` : page && `"page": "${page[0]}"`;
}

// The newest list that holds the asset, or else the one that was kept from this address.
async function listFor(url) {
  const [lists, mark] = [await keptLists(), markOf(url)];
  for (const list of mark ? lists : []) if ((await (await kept(list)).text()).includes(mark)) return kept(list);
  return kept(url.href);
}

async function anyList() {
  const [newest] = await keptLists();
  return newest && kept(newest);
}

async function withinPatience(live, copy, patience = PATIENCE_MS) {
  const slow = new Promise((resolve) => copy && setTimeout(resolve, patience));
  const response = await Promise.race([live, slow]).catch(() => null);
  return response && response.status < 500 ? response : (copy ?? response);
}

async function page(request, url) {
  const live = fetch(request).catch(() => null);
  const standIn = url.pathname === LIST ? await listFor(url) : url.searchParams.has("app") ? await anyList() : null;
  const isWhatWasAsked = url.pathname !== LIST || (await kept(url.href));
  const response = await withinPatience(live, standIn, isWhatWasAsked ? PATIENCE_MS : LONGER_MS);
  if (response && !NO_SERVER.includes(response.status)) return response;
  const list = (await listFor(url)) ?? (await anyList());
  return list ?? response ?? new Response(NOTHING_KEPT, { headers: { "Content-Type": "text/html" } });
}

async function part(request) {
  return (await withinPatience(fetch(request), await kept(request))) ?? Response.error();
}

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("fetch", (event) => {
  const [{ request }, url] = [event, new URL(event.request.url)];
  if (request.mode === "navigate" && request.method === "GET") event.respondWith(page(request, url));
  else if (request.mode === "navigate") event.respondWith(fetch(request).catch(() => Response.redirect(`${LIST}?lost`, 303)));
  else if (url.pathname.startsWith("/static/") && request.destination) event.respondWith(part(request));
});
