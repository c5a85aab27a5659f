// Talks to the server: keeps the page for later, and sends tests. Every request is safe to repeat.
import { photos } from "./device.js";

export class Stopped extends Error {}
export class SignedOut extends Stopped {}

// Also learns how far the phone's clock is out, since the server refuses a test dated in the future.
async function session(device, user) {
  const response = await fetch("session/", { cache: "no-store", redirect: "manual", signal: AbortSignal.timeout(20_000) });
  if (response.status >= 500) throw new TypeError("The server is not answering.");
  const answer = response.ok ? await response.json() : {};
  if (answer.user !== user) throw new SignedOut("Sign in again as the person who made these tests, then send them.");
  device.choices.put("clock", { behind: Date.parse(answer.now) - Date.now() });
  return answer.token;
}

export const now = (device) => new Date(Date.now() + (device.choices.get("clock")?.behind ?? 0));

export async function keepPage(device, user) {
  await session(device, user);
  await navigator.serviceWorker.register("worker.js");
  await navigator.serviceWorker.ready;
  navigator.storage?.persist?.();
  const parts = [...document.querySelectorAll("script[src], link[rel=stylesheet], link[rel=modulepreload]")];
  const [cache, page] = [await caches.open("trackside"), await fetch(location.href, { cache: "no-store" })];
  if (!page.ok || page.redirected) throw new TypeError("The list did not arrive.");
  await cache.addAll(parts.map((part) => part.src || part.href));
  await cache.put("latest", page.clone());
  await cache.put(location.href, page);
}

async function post(url, token, body, seconds) {
  const type = typeof body === "string" ? { "Content-Type": "application/json" } : {};
  const signal = AbortSignal.timeout(seconds * 1000);
  const response = await fetch(url, { method: "POST", headers: { ...type, "X-CSRFToken": token }, body, signal });
  if (response.status === 413) return [false, { detail: "It is larger than the server takes." }];
  return [response.ok, await response.json()];
}

// A test leaves the device only once the server has it and all of its photos.
export async function sendAll(device, user, url, password, progress) {
  const token = await session(device, user);
  for (const record of device.unsent()) {
    const { key } = record.body;
    if (!record.id) {
      const [ok, answer] = await post(url, token, JSON.stringify({ ...record.body, password, why: "Recorded at the trackside" }), 60);
      if (answer.errors?.password) throw new Stopped(answer.detail);
      if (ok) device.answers.put(key, { ...record, answer });
      Object.assign(record, ok ? { id: answer.id, refusal: "" } : { refusal: answer.detail, doubted: Boolean(answer.errors?.confirmed) });
      device.tests.put(key, record);
    }
    for (const photo of record.id ? (record.photos ?? []) : []) {
      const [form, file] = [new FormData(), await photos.get(photo.key)];
      if (file) form.set("file", file, photo.name);
      const [ok, answer] = file ? await post(url.replace(/record\/$/, `${record.id}/attach/`), token, form, 600) : [false, { detail: "It is no longer on this device." }];
      if (ok) record.photos = record.photos.filter((other) => other !== photo);
      else record.refusal = `The photo ${photo.name} was not taken. ${answer.detail}`;
      device.tests.put(key, record);
      if (ok) await photos.drop(photo.key);
    }
    if (record.id && !record.photos?.length) device.tests.drop(key);
    progress();
  }
}
