// The lower half of the page: tests that wait on the device, and what the server said of those that went.
import { photos } from "./device.js";
import { button, byId, make, status, verdictOf } from "./elements.js";
import { SignedOut, Stopped, sendAll } from "./sending.js";

// `editor(record)` gives what reopens it, if this list can. `changed` is called after any change.
export function outbox(device, user, editor, changed) {
  function waiting(record) {
    const { key } = record.body;
    const discard = async () => {
      if (!confirm(record.id ? `Discard the unsent photos of ${record.label}?` : `Discard ${record.label} without sending it?`)) return;
      device.tests.drop(key);
      show();
      for (const photo of record.photos ?? []) await photos.drop(photo.key);
    };
    const vouch = () => {
      device.tests.put(key, { ...record, body: { ...record.body, confirmed: true }, refusal: "", doubted: false });
      show();
    };
    const count = record.photos?.length;
    const state = [record.id ? "Received." : record.refusal ? "" : "Not sent.", count ? `Photos to send: ${count}.` : ""];
    const edit = !record.id && editor(record);
    const buttons = [record.doubted && button("It is right", vouch), edit && button("Edit", edit), button("Discard", discard)];
    const mark = record.refusal ? status("Refused", "bad") : record.verdict ? verdictOf(record.verdict) : "";
    const told = make("p", {}, make("b", {}, record.label), " ", mark, " ", [record.refusal, ...state].filter(Boolean).join(" "));
    return make("li", {}, told, make("p", { className: "actions" }, ...buttons.filter(Boolean)));
  }

  function answered({ label, verdict, answer }) {
    const differs = verdict && verdict !== answer.verdict ? make("b", {}, ` This phone showed “${verdict}”. The server's verdict counts.`) : "";
    const why = ` ${answer.reason.replace("Every reading is within its limits.", "")} ${answer.next_action}`;
    return make("li", {}, make("a", { href: answer.url }, label), " ", verdictOf(answer.verdict), why, differs);
  }

  function show() {
    const [unsent, sent] = [device.unsent(), device.answered()];
    byId("queue").replaceChildren(...unsent.map(waiting));
    byId("answers").replaceChildren(...sent.reverse().map(answered));
    byId("unsent").textContent = `${unsent.length} to send`;
    byId("unsent").hidden = byId("signing").hidden = !unsent.length;
    byId("nothing").hidden = Boolean(unsent.length);
    byId("received").hidden = !sent.length;
    changed();
  }

  byId("send").addEventListener("submit", async (event) => {
    event.preventDefault();
    const [sender, outcome, before] = [byId("sender"), byId("outcome"), device.unsent().length];
    sender.disabled = true;
    outcome.textContent = "Sending…";
    try {
      await sendAll(device, user, byId("send").action, byId("password").value, show);
      const left = device.unsent().length;
      outcome.textContent = `Sent: ${before - left}.${left ? ` Refused, and still on this device: ${left}.` : ""}`;
    } catch (error) {
      outcome.textContent = error instanceof Stopped ? error.message : "The connection failed. Nothing is lost: send again.";
      const back = encodeURIComponent(location.pathname + location.search);
      if (error instanceof SignedOut) outcome.append(" ", make("a", { href: `${outcome.dataset.login}?next=${back}` }, "Sign in"));
    }
    sender.disabled = false;
    byId("password").value = "";
    show();
  });
  return show;
}
