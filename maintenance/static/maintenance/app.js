// On every page: says what has not been sent, sends what needs no signature, and keeps my work on a phone.
import { app, deviceOf, unsentByOthers } from "./device.js";
import { byId, make, plural } from "./elements.js";

const REFRESH_MS = 10 * 60 * 1000;
const RETRY_MS = 15_000;
const DAY_MS = 24 * 3600 * 1000;
const device = deviceOf(app.user);
const onTrackside = Boolean(byId("work"));
const banner = make("div", { id: "unsent", role: "status" });

function mine(unsent) {
  const failures = unsent.filter((record) => record.verdict === "fail" && !record.id).length;
  const refused = unsent.filter((record) => record.refusal).length;
  const days = Math.floor((Date.now() - Math.min(...unsent.map((record) => record.since ?? record.at))) / DAY_MS);
  const told = [
    failures && `Nobody has been alerted to ${plural(failures, "failed test")}.`,
    refused && `The server refused ${refused}.`,
    days > 0 && `The oldest has waited ${plural(days, "day")}.`,
  ];
  const link = make("a", { href: `${onTrackside ? "" : app.list}#send` }, `${plural(unsent.length, "entry", "entries")} not sent`);
  return make("p", { className: `note ${failures ? "bad" : "warn"}` }, make("b", {}, link, ". "), told.filter(Boolean).join(" "));
}

function others(count) {
  const whose = app.user ? "Another person has" : "This device has";
  return make("p", { className: "note warn" }, `${whose} ${plural(count, "entry", "entries")} not sent. Whoever made them must sign in on this device to send them.`);
}

const RISK = "This browser may delete unsent work: Safari does after 7 days without a visit. Send it today, then add Railcase to your home screen.";

async function show() {
  const promised = await navigator.storage?.persisted?.().catch(() => false);
  const [unsent, elsewhere] = [device.unsent(), unsentByOthers(app.user)];
  const notes = [unsent.length && mine(unsent), elsewhere && others(elsewhere)].filter(Boolean);
  if (notes.length && !promised) notes.at(-1).append(" ", RISK);
  banner.replaceChildren(...notes);
  if (notes.length && !banner.isConnected) byId("main").prepend(banner);
}

let sending = null;
function sendUnsigned() {
  if (!app.user || !device.entries.all().length) return;
  sending ??= import("./sending.js").then((module) => module.sendUnsigned(device)).finally(() => (sending = null));
}

async function keepMyWork() {
  const { keepList, keptBy, startWorker } = await import("./keeping.js");
  await startWorker();
  const isFresh = (await keptBy(app.user)) && Date.now() - device.choices.get("my-work")?.at < REFRESH_MS;
  if (!app.tester || (isFresh && !location.pathname.endsWith("/my-work/"))) return;
  await keepList(device, app.list);
  byId("app").dataset.kept = "";
}

for (const event of ["storage", "unsent", "pageshow"]) addEventListener(event, show);
addEventListener("online", sendUnsigned);
show();
sendUnsigned();
// A phone that comes out of a weak signal is not told so.
setInterval(sendUnsigned, RETRY_MS);

const goesOutside = matchMedia("(display-mode: standalone), (pointer: coarse), (max-width: 50rem)").matches;
// With no connection, the copy that is already kept stays.
if (app.user && !onTrackside && (goesOutside || navigator.serviceWorker?.controller)) keepMyWork().catch(() => {});
