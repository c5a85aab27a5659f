// Keeps lists of work, and all that their page needs, where the service worker finds them.
import { app } from "./device.js";
import { session } from "./sending.js";

const MOST_LISTS = 6;
const PARTS = "script[src], link[rel=stylesheet], link[rel=modulepreload]";

const keptCaches = async () => (await caches.keys()).filter((name) => name.startsWith("trackside"));

export async function startWorker() {
  const own = await navigator.serviceWorker.register(app.worker);
  await navigator.serviceWorker.ready;
  // The first release's worker covered the trackside page alone.
  for (const other of await navigator.serviceWorker.getRegistrations()) if (other.scope !== own.scope && other.scope.endsWith(app.list)) await other.unregister();
}

// Whether this person has a list here. Anyone else's goes, so that nothing is entered in another's name.
export async function keptBy(user) {
  const names = await keptCaches();
  const foreign = names.filter((name) => name !== "trackside" && !name.startsWith(`trackside-${user}-`));
  await Promise.all(foreign.map((name) => caches.delete(name)));
  return names.some((name) => name.startsWith(`trackside-${user}-`));
}

export async function fetchList(device, address) {
  await session(device);
  const page = await fetch(address, { cache: "no-store" });
  if (!page.ok || page.redirected) throw new TypeError("The list did not arrive.");
  const parsed = new DOMParser().parseFromString(await page.clone().text(), "text/html");
  const parts = [...parsed.querySelectorAll(PARTS)].map((part) => new URL(part.getAttribute("src") ?? part.getAttribute("href"), location).href);
  return { page, parts: [...new Set(parts)], work: JSON.parse(parsed.getElementById("work").textContent) };
}

export async function keepList(device, address, fetched = null) {
  const { page, parts, work } = fetched ?? (await fetchList(device, address));
  // A list and its scripts must be of one edition, so an upgrade starts afresh.
  const name = `trackside-${work.user}-${work.edition}`;
  const cache = await caches.open(name);
  await cache.addAll(parts.map((part) => new Request(part, { cache: "no-cache" })));
  await cache.put(address, page);
  for (const other of await keptCaches()) if (other !== name) await caches.delete(other);
  const lists = (await cache.keys()).filter(({ url }) => new URL(url).pathname === app.list);
  for (const old of lists.slice(0, -MOST_LISTS)) await cache.delete(old);
  device.choices.put("my-work", {});
  navigator.storage?.persist?.().then(() => dispatchEvent(new Event("unsent")));
}
