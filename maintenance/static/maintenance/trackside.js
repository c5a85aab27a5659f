// Records tests with no connection, and sends them later. Its verdicts are a guide; the server's count.
const byId = (id) => document.getElementById(id);
const work = JSON.parse(byId("work").textContent);
const entry = byId("entry");
const COMPARE = { least: (a, b) => a >= b, above: (a, b) => a > b, most: (a, b) => a <= b, below: (a, b) => a < b };

// One item for each record, so that two open tabs cannot overwrite each other's.
const prefix = `railcase-test-${work.user}-`;
const keep = (record) => localStorage.setItem(prefix + record.body.key, JSON.stringify(record));
const drop = (record) => localStorage.removeItem(prefix + record.body.key);
const queue = () =>
  Object.keys(localStorage)
    .filter((name) => name.startsWith(prefix))
    .map((name) => JSON.parse(localStorage[name]))
    .sort((a, b) => a.body.performed.localeCompare(b.body.performed));

const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};
const job = () => work.jobs[byId("job").value];
const typed = () => Object.fromEntries([...new FormData(entry)].filter(([, value]) => value.trim()));
let editing = null;

function field(step) {
  const properties = { id: `step-${step.name}`, name: step.name };
  const choices = [new Option("Not tested", ""), new Option("Pass", "pass"), new Option("Fail", "fail")];
  const input = step.numeric
    ? make("input", { ...properties, type: "number", step: "any", inputMode: "decimal" })
    : make("select", properties, ...choices);
  const known = step.numeric && step.last ? `Baseline ${step.baseline}; last pass ${step.last}` : "";
  const label = make("label", { htmlFor: properties.id }, step.caption);
  return make("div", { className: "field" }, label, input, make("p", { className: "muted" }, known));
}

function fails(step, values) {
  if (!step.numeric) return values[step.name] === "fail";
  const scale = step.percentOf ? values[step.percentOf] / 100 : 1;
  if (!(step.name in values) || Number.isNaN(scale)) return false;
  return step.limits.some(([name, bound]) => !COMPARE[name](+values[step.name], +(bound * scale).toFixed(9)));
}

function verdict(values) {
  const applies = (step) => {
    const [name, value] = step.onlyWhen.split("=");
    return !name || +values[name] === +value;
  };
  const steps = job().steps.filter(applies);
  const failed = steps.filter((step) => fails(step, values)).map((step) => step.caption);
  if (failed.length) return ["bad", `Fail: ${failed.join("; ")}. ${job().onFailure}`];
  if (steps.some((step) => !(step.name in values))) return ["warn", "Incomplete: a reading is missing."];
  if (steps.some((step) => step.needsBaseline && !step.baseline)) return ["warn", "Incomplete: no baseline."];
  if (!values.note && steps.some((step) => step.steady && +values[step.name] !== +step.baseline)) {
    return ["warn", "Incomplete: say in the note why the setting has changed."];
  }
  const watched = steps.filter(({ name, watch }) => watch && watch[0] <= +values[name] && +values[name] < watch[1]);
  return ["good", ["Pass.", ...watched.map((step) => step.advice)].join(" ")];
}

function showVerdict() {
  const [tone, text] = verdict(typed());
  Object.assign(byId("verdict"), { className: `note ${tone}`, textContent: text });
}

function open(index, values = { instrument: byId("instrument").value }) {
  entry.reset();
  byId("job").value = index;
  byId("about").textContent = job().about;
  byId("steps").replaceChildren(...job().steps.map(field));
  for (const input of entry.querySelectorAll("[name]")) input.value = values[input.name] ?? "";
  showVerdict();
}

function openNext(after = -1) {
  const done = new Set(queue().map((record) => record.body.asset + record.body.procedure));
  const next = work.jobs.findIndex((each, i) => i > after && each.suggested && !done.has(each.asset + each.procedure));
  open(Math.max(next, 0));
}

function save(event) {
  event.preventDefault();
  const values = typed();
  const far = (value, last) => value && last && Math.max(value / last, last / value) > work.slipFactor;
  const slips = job().steps.filter((step) => step.numeric && far(+values[step.name], +step.last));
  const ask = (step) => confirm(`${step.caption} is ${values[step.name]}, and was ${step.last}. Is that right?`);
  if (!slips.every(ask)) return;
  const { asset, procedure, label } = job();
  const random = [...crypto.getRandomValues(new Uint8Array(16))].map((n) => n.toString(16).padStart(2, "0"));
  const { key, performed } = editing ?? { key: random.join(""), performed: new Date().toISOString().slice(0, 19) + "Z" };
  try {
    keep({ label, body: { ...values, asset, procedure, key, performed, confirmed: slips.length > 0 } });
  } catch {
    return alert("This device has no room to keep the test. Send the others, then try again.");
  }
  editing = null;
  showQueue();
  openNext(+byId("job").value);
  byId("job").focus();
}

function showQueue() {
  const button = (text, onclick) => make("button", { type: "button", onclick }, text);
  const item = (record) => {
    const index = work.jobs.findIndex(({ asset, procedure }) => asset === record.body.asset && procedure === record.body.procedure);
    const edit = () => open(index, (editing = record.body));
    const discard = () => {
      if (confirm(`Discard ${record.label} without sending it?`)) drop(record);
      showQueue();
    };
    const state = record.refusal ? `refused. ${record.refusal}` : "not sent.";
    return make("li", {}, `${record.label}: ${state} `, index < 0 ? "" : button("Edit", edit), " ", button("Discard", discard));
  };
  byId("queue").replaceChildren(...queue().map(item));
}

async function freshToken() {
  // The kept page may be from an earlier session, or another person may have signed in since.
  const response = await fetch(location.href, { cache: "no-store" });
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const same = JSON.parse(page.getElementById("work")?.textContent ?? "{}").user === work.user;
  return same && page.querySelector("#send [name=csrfmiddlewaretoken]").value;
}

async function sendAll(password, told) {
  const token = await freshToken();
  if (!token) return told.push("Sign in again as the person who made these tests, then send them.");
  for (const record of queue()) {
    const response = await fetch(byId("send").action, {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-CSRFToken": token },
      body: JSON.stringify({ ...record.body, password, why: "Recorded at the trackside" }),
    });
    const answer = await response.json();
    if (answer.errors?.password) return told.push(answer.detail);
    if (response.ok) {
      drop(record);
      told.push(`${record.label}: ${answer.verdict}. ${answer.next_action}`.trim());
    } else keep({ ...record, refusal: answer.detail });
  }
}

byId("send").addEventListener("submit", async (event) => {
  event.preventDefault();
  const told = [];
  await sendAll(byId("password").value, told).catch(() => told.push("The connection failed. Nothing is lost: send again."));
  byId("password").value = "";
  byId("outcome").textContent = told.join(" ");
  showQueue();
});

async function keepPage() {
  await navigator.serviceWorker.register("worker.js");
  await navigator.serviceWorker.ready;
  navigator.storage?.persist?.();
  if (await caches.match(location.href, { ignoreVary: true }) && !navigator.onLine) return;
  const parts = [...document.querySelectorAll("script[src], link[rel=stylesheet]")].map((part) => part.src || part.href);
  await (await caches.open("trackside")).addAll([location.href, ...parts]);
}

if (entry) {
  byId("job").append(...work.jobs.map((each, index) => new Option(each.label, index)));
  byId("job").addEventListener("change", () => {
    editing = null;
    open(byId("job").value);
  });
  entry.addEventListener("input", showVerdict);
  entry.addEventListener("submit", save);
  openNext();
}
showQueue();
keepPage().then(
  () => (byId("kept").textContent = "This list is kept on the device, and works with no connection."),
  () => (byId("kept").textContent = "The list could not be stored afresh, so leave this page open. Tests are still kept."),
);
