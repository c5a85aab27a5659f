// The lower half of the page: entries that wait on the device, and what the server said of those that went.
import { photos } from "./device.js";
import { button, byId, make, status, verdictOf } from "./elements.js";
import { SignedOut, Stopped, heldBy, sendAll } from "./sending.js";
import { device } from "./shift.js";

async function discard(record) {
  const failure = record.verdict === "fail" ? " It is a failed test, and nobody will be told of it." : "";
  if (!confirm(record.id ? `Discard the unsent photos of ${record.label}?` : `Discard ${record.label} without sending it?${failure}`)) return;
  if (!record.id) device.dropFollowers(record);
  device.drop(record);
  for (const photo of record.photos ?? []) await photos.drop(photo.key);
}

function waiting(record, unsent, edit) {
  const vouch = () => device.keep({ ...record, body: { ...record.body, confirmed: true }, refusal: "", doubted: false });
  const [count, first] = [record.photos?.length, heldBy(record, unsent)];
  const state = [record.id ? "Received." : record.refusal ? "" : "Not sent.", first && `It goes after ${first.label}.`, count && `Photos to send: ${count}.`];
  const buttons = [record.doubted && button("It is right", vouch), edit && button("Edit", edit), button("Discard", () => discard(record))];
  const mark = record.refusal ? status("Refused", "bad") : record.verdict ? verdictOf(record.verdict) : "";
  const told = make("p", {}, make("b", {}, record.label), " ", mark, " ", [record.refusal, ...state].filter(Boolean).join(" "));
  return make("li", {}, told, make("p", { className: "actions" }, ...buttons.filter(Boolean)));
}

function answered({ label, verdict, answer, page }) {
  if (!answer) return make("li", {}, page ? make("a", { href: page }, label) : label, " ", status("Received", "neutral"));
  const differs = verdict && verdict !== answer.verdict ? make("b", {}, ` This phone showed “${verdict}”. The server's verdict counts.`) : "";
  const why = ` ${answer.reason.replace("Every reading is within its limits.", "")} ${answer.next_action} `;
  const wrong = make("a", { href: `${answer.url}move/`, className: "muted" }, "Wrong place?");
  return make("li", {}, make("a", { href: answer.url }, label), " ", verdictOf(answer.verdict), why, wrong, differs);
}

// `editor(record)` gives what reopens it, if this list can.
export function showOutbox(editor) {
  const unsent = device.unsent();
  const sent = [...device.answered(), ...device.received()].sort((a, b) => b.turn - a.turn);
  const mustSign = unsent.some((record) => record.kind === "test" && !record.id);
  byId("queue").replaceChildren(...unsent.map((record) => waiting(record, unsent, !record.id && editor(record))));
  byId("answers").replaceChildren(...sent.map(answered));
  byId("sender").hidden = !unsent.length;
  byId("sender").textContent = mustSign ? "Sign and send" : "Send";
  byId("signing").hidden = byId("signing").disabled = !unsent.some((record) => record.kind === "test");
  byId("password").required = mustSign;
  byId("nothing").hidden = Boolean(unsent.length);
  byId("received").hidden = !sent.length;
}

export async function send(event) {
  event.preventDefault();
  const [sender, outcome, before] = [byId("sender"), byId("outcome"), device.unsent().length];
  sender.disabled = true;
  outcome.textContent = "Sending…";
  try {
    await sendAll(device, { url: byId("send").action, password: byId("password").value });
    const left = device.unsent();
    const refused = left.filter((record) => record.refusal).length;
    const told = [`Sent: ${before - left.length}.`, refused && `Refused, and still on this device: ${refused}.`, left.length > refused && `Waiting for those: ${left.length - refused}.`];
    outcome.textContent = told.filter(Boolean).join(" ");
  } catch (error) {
    outcome.textContent = error instanceof Stopped ? error.message : "The connection failed. Nothing is lost: send again.";
    const back = encodeURIComponent(location.pathname + location.search);
    if (error instanceof SignedOut) outcome.append(" ", make("a", { href: `${outcome.dataset.login}?next=${back}` }, "Sign in"));
  }
  sender.disabled = false;
  byId("password").value = "";
}
