// Sends what waits on the device, oldest first. Every request is safe to repeat.
import { app, photos } from "./device.js";

export class Stopped extends Error {}
export class SignedOut extends Stopped {}

const CHANGES = ["replacement", "setting"];
const REPORTS = ["trouble", "hazard"];
// These kinds have no key of their own, so the server keeps its answer and repeats it.
const REMEMBERED = [...CHANGES, "hazard"];
const TRY_LATER = [401, 408, 429];

// Also learns how far the phone's clock is out, since the server refuses a test dated in the future.
export async function session(device) {
  const response = await fetch(app.session, { cache: "no-store", redirect: "manual", signal: AbortSignal.timeout(20_000) });
  if (response.status >= 500) throw new TypeError("The server is not answering.");
  const answer = response.ok ? await response.json() : {};
  if (answer.user !== device.user) throw new SignedOut("Sign in again as the person who made these entries, then send them.");
  device.choices.put("clock", { behind: Date.parse(answer.now) - Date.now() });
  return answer.token;
}

async function post(url, headers, body, seconds) {
  const type = typeof body === "string" ? { "Content-Type": "application/json" } : {};
  const response = await fetch(url, { method: "POST", headers: { ...type, ...headers }, body, signal: AbortSignal.timeout(seconds * 1000) });
  if (response.status === 413) return [false, { detail: "It is larger than the server takes." }];
  if (response.status === 422) return [false, { detail: "It was received before you changed it. Discard this copy, and correct the record on the site." }];
  if (response.status === 409) throw new Stopped("The server is still working on an earlier try. Nothing is lost: send again in a moment.");
  const answer = response.status === 204 ? {} : await response.json();
  if (response.status >= 500 || TRY_LATER.includes(response.status)) throw new Stopped(`${answer.detail} Nothing is lost: send again.`);
  return [response.ok, answer];
}

// Bad news never waits for anything else. The rest reaches each asset in the order that it was done.
export function heldBy(record, unsent) {
  const earlier = unsent.slice(0, unsent.findIndex(({ key }) => key === record.key)).filter((other) => !other.id);
  if (record.kind === "protection") return earlier.find(({ key }) => key === record.after);
  if (record.id || record.verdict === "fail" || REPORTS.includes(record.kind)) return undefined;
  const matters = (other) => CHANGES.includes(other.kind) || (other.kind === "test" && record.kind !== "test" && !other.refusal);
  return earlier.find((other) => other.asset === record.asset && matters(other));
}

const goesByItself = (record, unsent) => record.kind !== "test" && !record.refusal && !heldBy(record, unsent);

// A test leaves the device only once the server has it and all of its photos.
async function sendTest(device, record, headers, { url, password }) {
  if (!record.id) {
    const [ok, answer] = await post(url, headers, JSON.stringify({ ...record.body, password, why: "Recorded at the trackside" }), 60);
    if (answer.errors?.password) throw new Stopped(answer.detail);
    if (ok) device.answers.put(record.key, { ...record, answer });
    Object.assign(record, ok ? { id: answer.id, refusal: "" } : { refusal: answer.detail, doubted: Boolean(answer.errors?.confirmed) });
    device.keep(record);
  }
  if (record.id) await sendPhotos(device, record, headers, url.replace(/record\/$/, `${record.id}/attach/`));
}

async function sendEntry(device, record, headers) {
  if (!record.id) {
    const once = REMEMBERED.includes(record.kind) ? { "Idempotency-Key": `offline-${record.key}` } : {};
    const [ok, answer] = await post(record.url, { ...headers, ...once }, JSON.stringify(record.body), 60);
    // Nothing stays to tie a confidential report to whoever uses this device.
    if (ok && record.body.confidential) return device.drop(record);
    if (ok) device.receipts.put(record.key, { ...record, page: answer.url });
    Object.assign(record, ok ? { id: answer.id ?? true, refusal: "" } : { refusal: answer.detail });
    device.keep(record);
  }
  if (record.id) await sendPhotos(device, record, headers, record.photosTo?.replace("/0/", `/${record.id}/`));
}

async function sendPhotos(device, record, headers, url) {
  for (const photo of record.photos ?? []) {
    const [form, file] = [new FormData(), await photos.get(photo.key)];
    if (file) form.set("file", file, photo.name);
    const [ok, answer] = file ? await post(url, headers, form, 600) : [false, { detail: "It is no longer on this device." }];
    if (ok) record.photos = record.photos.filter((other) => other !== photo);
    else record.refusal = `The photo ${photo.name} was not taken. ${answer.detail}`;
    device.keep(record);
    if (ok) await photos.drop(photo.key);
  }
  if (!record.photos?.length) device.drop(record);
}

// `signing` holds the address for tests and the password. Without it, tests and what was refused stay.
async function sendInOrder(device, signing) {
  const headers = { "X-CSRFToken": await session(device) };
  for (const { key } of device.unsent()) {
    // It may have been edited or discarded meanwhile.
    const unsent = device.unsent();
    const record = unsent.find((each) => each.key === key);
    if (!record || (signing ? heldBy(record, unsent) : !goesByItself(record, unsent))) continue;
    await (record.kind === "test" ? sendTest : sendEntry)(device, record, headers, signing);
  }
}

// One tab sends at a time.
export const sendAll = (device, signing) => navigator.locks?.request("railcase-sending", () => sendInOrder(device, signing)) ?? sendInOrder(device, signing);

// What cannot go now stays on the device, and every page says so.
export async function sendUnsigned(device) {
  const unsent = device.unsent();
  if (unsent.some((record) => goesByItself(record, unsent))) await sendAll(device, null).catch(() => {});
}
