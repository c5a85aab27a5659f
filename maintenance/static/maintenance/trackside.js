// Records tests one after another, with or without a connection.
import { deviceOf, newKey, photos } from "./device.js";
import { TONES, button, byId, make, status, verdictOf } from "./elements.js";
import { outbox } from "./outbox.js";
import { keepPage, now } from "./sending.js";
import { fails, inWords, isWanted, judge, limits, readingFault } from "./verdict.js";

const work = JSON.parse(byId("work").textContent);
const [entry, device] = [byId("entry"), deviceOf(work.user)];
// The test in hand: its asset, procedure and photos, and the kept record that it edits, if any.
let open = null;

const typed = () => Object.fromEntries([...new FormData(entry)].map(([name, value]) => [name, value.trim()]).filter(([, value]) => value));
const rowOf = (asset, family) => work.rows.find((row) => row.asset === asset && row.family === family);
const draftKey = () => `${open.asset.id} ${open.procedure.code}`;

// This shift's tests of an asset under a procedure and its adjustment, oldest first.
function made(asset, family) {
  const sent = device.answered().map((record) => ({ ...record, verdict: record.answer.verdict }));
  const mine = ({ body }) => body.asset === asset && work.procedures[body.procedure]?.family === family;
  return [...sent, ...device.unsent().filter((record) => !record.id)].filter(mine);
}

// The downloaded row, brought up to date with what has been recorded here since.
function standing(asset, family) {
  const row = { ...rowOf(asset, family) };
  for (const { body, verdict, answer, at } of made(asset, family)) {
    if (body.key === open?.editing?.body.key || (answer && Date.parse(answer.entered) < Date.parse(work.made))) continue;
    const test = { day: new Date(at).toLocaleDateString("en-CA"), readings: body };
    const procedure = work.procedures[body.procedure];
    if (verdict === "fail") {
      const failed = procedure.steps.filter((step) => fails(step, body, row.baseline?.readings)).map((step) => step.name);
      Object.assign(row, { failed: true, failedSteps: [...(row.failedSteps ?? []), ...failed] });
    }
    if (verdict === "pass") row.last = test;
    if (verdict !== "pass" || procedure.adjustment) continue;
    row.baseline = test;
    if (!leftOut(procedure, row, body)) Object.assign(row, { failed: false, failedSteps: [] });
  }
  return row;
}

// A reading that failed before, and that these values do not hold.
const leftOut = (procedure, row, values) => procedure.steps.find((step) => row.failedSteps?.includes(step.name) && isWanted(step, values) && !(step.name in values));

function isLapsed(values) {
  const until = byId("instrument").selectedOptions[0]?.dataset.until;
  return until < (values.performed ?? now(device).toLocaleDateString("en-CA")).slice(0, 10);
}

const provisional = (values) => judge(open.procedure, values, open.row.baseline?.readings, { registered: open.asset.registered, lapsed: isLapsed(values), signed: true });

// As it was when the list was fetched, unless a test has failed here since.
function conditionOf(asset) {
  const families = new Set(Object.values(work.procedures).map((each) => each.family));
  const failedHere = [...families].some((family) => made(asset.id, family).some(({ verdict }) => verdict === "fail") && standing(asset.id, family).failed);
  if (!failedHere) return asset;
  return { condition: "Unsafe", tone: "bad", reasons: ["A test failed this shift.", ...asset.reasons] };
}

function showCondition(asset) {
  const { condition, tone, reasons } = conditionOf(asset);
  const listed = reasons.length ? make("ul", {}, ...reasons.map((text) => make("li", {}, text))) : "";
  byId("condition").replaceChildren(make("p", {}, `Condition of ${asset.code} `, status(condition, tone)), listed);
}

function field(step) {
  const id = `step-${step.name}`;
  const hint = make("p", { id: `${id}-hint`, className: "hint" });
  if (!step.numeric) {
    const choice = (value, text) => make("label", { className: TONES[value] ?? "" }, make("input", { type: "radio", name: step.name, value }), text);
    const choices = make("div", { className: "choices" }, choice("", "Not tested"), choice("fail", "Fail"), choice("pass", "Pass"));
    return make("fieldset", { id: `${id}-field`, className: "field" }, make("legend", {}, step.title + (step.optional ? " (optional)" : "")), choices);
  }
  const input = make("input", { id, name: step.name, type: "text", className: "reading", maxLength: 30, enterKeyHint: "next" });
  if (step.possible[0] >= 0) input.inputMode = step.whole ? "numeric" : "decimal";
  input.setAttribute("aria-describedby", hint.id);
  const label = make("label", { htmlFor: id }, step.caption + (step.oneOf ? " (where fitted)" : step.optional ? " (optional)" : ""));
  return make("div", { id: `${id}-field`, className: "field" }, label, input, hint);
}

function isSlip(step, values) {
  const [value, last] = [+values[step.name], +open.row.last?.readings[step.name]];
  return step.numeric && value > 0 && last > 0 && Math.max(value / last, last / value) > work.slipFactor;
}

function explain(step, values) {
  const { baseline, last } = open.row;
  const [bounds, hint] = [limits(step, values, baseline?.readings), byId(`step-${step.name}-hint`)];
  const known = (name, test) => test?.readings[step.name] && `${name} ${test.readings[step.name]} (${test.day})`;
  const parts = [bounds.length && `Limit ${inWords(step, bounds)}`, work.procedures[open.procedure.family].adjustment && known("Baseline", baseline), known("Last pass", last)];
  const outside = isWanted(step, values) && fails(step, values, baseline?.readings);
  const fault = readingFault(step, values[step.name]);
  byId(`step-${step.name}`).setCustomValidity(fault);
  const mark = fault ? status(fault, "bad") : isSlip(step, values) ? status("A typing slip?", "warn") : outside ? status("Outside the limit", "bad") : "";
  hint.replaceChildren(mark, ...parts.filter(Boolean).map((text) => make("span", {}, text)));
}

function showVerdict() {
  const [values, { procedure, row }] = [typed(), open];
  for (const step of procedure.steps) if (step.numeric) explain(step, values);
  const { verdict, reason } = provisional(values);
  const omitted = leftOut(procedure, row, values);
  const until = procedure.adjustment ? `a ${procedure.adjustment} passes` : omitted && `a test holds this reading: ${omitted.title}`;
  const stillFailed = verdict === "pass" && row.failed && until ? `The earlier failure stands until ${until}.` : "";
  const next = verdict === "fail" ? (row.failed && procedure.onRepeatFailure) || procedure.onFailure : stillFailed;
  byId("verdict").replaceChildren(make("b", {}, open.asset.code), " ", verdictOf(verdict), ` ${reason} `, make("b", {}, next));
  byId("lapsed").hidden = !isLapsed(values);
}

function showPhotos() {
  const item = (photo) => {
    const remove = () => {
      open.photos = open.photos.filter((other) => other !== photo);
      // A kept test needs its photo until the edit is kept too.
      if (!open.editing) photos.drop(photo.key);
      showPhotos();
      keepDraft();
    };
    return make("li", {}, make("span", {}, photo.name), button("Remove", remove));
  };
  byId("photos").replaceChildren(...open.photos.map(item));
}

function keepDraft() {
  if (!open.editing) device.drafts.put(draftKey(), { body: typed(), photos: open.photos });
}

function start(assetId, code, editing = null) {
  const asset = work.assets.find((each) => each.id === assetId);
  const possible = Object.values(work.procedures).filter((each) => each.kinds.includes(asset.kind));
  const wanted = [code, work.rows.find((row) => row.asset === assetId)?.next];
  const procedure = wanted.map((name) => possible.find((each) => each.code === name)).find(Boolean) ?? possible[0];
  open = { asset, procedure, editing };
  const kept = editing ?? device.drafts.get(draftKey());
  Object.assign(open, { row: standing(assetId, procedure.family), photos: kept?.photos ?? [] });
  const values = { instrument: device.choices.get("instrument")?.value, ...kept?.body };
  if (values.performed?.endsWith("Z")) delete values.performed;

  byId("asset").value = assetId;
  byId("procedure").replaceChildren(...possible.map((each) => new Option(`${each.code} ${each.title}`, each.code)));
  byId("procedure").value = procedure.code;
  const latest = made(assetId, procedure.family).at(-1);
  const usual = open.row.status ? ["This test: ", status(open.row.status, open.row.tone), ` ${open.row.about}`] : ["It has no record of this test."];
  const again = latest?.verdict ? [`Recorded this shift: ${latest.body.procedure} `, verdictOf(latest.verdict)] : usual;
  byId("about").replaceChildren(...(editing ? ["You are changing a test that has not been sent."] : again));
  showCondition(asset);
  byId("steps").replaceChildren(...procedure.steps.map(field));
  for (const input of entry.querySelectorAll("[name]")) {
    if (input.type === "radio") input.checked = input.value === (values[input.name] ?? "");
    else input.value = values[input.name] ?? "";
  }
  byId("more").open = ["repairs", "replacements", "adjustments", "performed"].some((name) => values[name]);
  showPhotos();
  showVerdict();
}

const toDo = () => work.rows.filter((row) => row.listed && !made(row.asset, row.family).length);

function showProgress() {
  if (!entry) return;
  const [left, listed] = [toDo(), work.rows.filter((row) => row.listed)];
  byId("progress").textContent = listed.length ? `${listed.length - left.length} of ${listed.length} done` : "";
  for (const option of byId("asset").options) {
    const asset = work.assets.find((each) => each.id === +option.value);
    const waiting = left.find((row) => row.asset === asset.id);
    const done = !waiting && listed.some((row) => row.asset === asset.id);
    const test = done ? "tested" : waiting && waiting.status !== "OK" && waiting.status.toLowerCase();
    option.text = [asset.code, (done ? conditionOf(asset) : asset).condition, test].filter(Boolean).join(" · ");
  }
}

function goOn(verdict) {
  const { asset, procedure } = open;
  const place = work.rows.indexOf(rowOf(asset.id, procedure.family));
  const left = toDo();
  const next = left.find((row) => row.asset === asset.id) ?? left.find((row) => work.rows.indexOf(row) > place) ?? left[0];
  const told = [`Kept ${asset.code} ${procedure.code} `, verdictOf(verdict), next ? "" : " That was the last on the list. Sign and send below."];
  if (verdict === "fail") {
    const repeat = procedure.adjustment || procedure.code;
    told.push(" ", button(`Record ${repeat} of ${asset.code}`, () => (start(asset.id, repeat), byId("told").replaceChildren())));
  }
  byId("told").replaceChildren(...told);
  start(next?.asset ?? asset.id, next?.next ?? procedure.code);
  (next || verdict === "fail" ? byId("told") : byId("send")).scrollIntoView();
  byId("told").focus({ preventScroll: true });
}

function save(event) {
  event.preventDefault();
  const [values, { asset, procedure, row, editing }] = [typed(), open];
  const { verdict, needsNote } = provisional(values);
  if (!procedure.steps.some((step) => step.name in values)) return alert("Enter the readings first.");
  const slips = procedure.steps.filter((step) => isSlip(step, values));
  const vouched = (step) => confirm(`${step.caption} is ${values[step.name]}, and was ${row.last.readings[step.name]}. Is that right?`);
  if (!slips.every(vouched)) return;
  if (needsNote) {
    byId("note").setCustomValidity("Say why the setting has changed.");
    return byId("note").reportValidity();
  }
  if (verdict === "incomplete" && !confirm("This test is incomplete, and will not count as done. Keep it?")) return;
  const key = editing?.body.key ?? newKey();
  const stamped = editing?.body.performed.endsWith("Z") ? editing.body.performed : `${now(device).toISOString().slice(0, 19)}Z`;
  const body = { performed: stamped, ...values, asset: asset.id, procedure: procedure.code, key, confirmed: slips.length > 0 };
  const turn = editing?.turn ?? 1 + Math.max(0, ...[...device.unsent(), ...device.answered()].map((record) => record.turn ?? 0));
  try {
    device.tests.put(key, { label: `${asset.code} ${procedure.code}`, body, verdict, turn, photos: open.photos });
  } catch {
    return alert("This device has no room to keep the test. Send the others, then try again.");
  }
  if (!editing) device.drafts.drop(draftKey());
  showOutbox();
  goOn(verdict);
}

async function addPhotos({ target }) {
  const mine = open;
  for (const file of [...target.files]) {
    try {
      if (!file.size || file.size > work.largestPhoto) throw new RangeError();
      const photo = { key: newKey(), name: file.name.slice(-200) };
      await photos.put(photo.key, file);
      mine.photos = [...mine.photos, photo];
    } catch {
      alert(`${file.name} could not be kept. It is empty or too large, or this device is full.`);
    }
  }
  target.value = "";
  showPhotos();
  keepDraft();
}

// A label's code holds the address of its asset's page.
async function scan({ target }) {
  const [file] = target.files;
  if (!file) return;
  const read = async () => new BarcodeDetector({ formats: ["qr_code"] }).detect(await createImageBitmap(file));
  const codes = await read().catch(() => []);
  target.value = "";
  const named = work.assets.filter(({ page }) => codes.some(({ rawValue }) => rawValue === location.origin + page));
  if (named.length === 1) start(named[0].id);
  const trouble = named.length ? "That shows several labels." : codes.length ? "That label is not on this list." : "No label could be read.";
  byId("told").replaceChildren(named.length === 1 ? "" : `${trouble} Try again, or choose the asset.`);
}

function editor(record) {
  const { asset, procedure } = record.body;
  if (!work.assets.some((each) => each.id === asset) || !work.procedures[procedure]) return null;
  return () => {
    start(asset, procedure, record);
    entry.scrollIntoView();
  };
}

function setNight(on) {
  document.documentElement.classList.toggle("night", on);
  byId("night").setAttribute("aria-pressed", on);
}

const showOutbox = outbox(device, work.user, editor, showProgress);
setNight(device.choices.get("night")?.on ?? matchMedia("(prefers-color-scheme: dark)").matches);
byId("night").addEventListener("click", () => {
  const on = !document.documentElement.classList.contains("night");
  device.choices.put("night", { on });
  setNight(on);
});

if (entry) {
  const byCode = [...work.assets].sort((a, b) => a.code.localeCompare(b.code, "en", { numeric: true }));
  byId("asset").append(...byCode.map((asset) => new Option(asset.code, asset.id)));
  byId("asset").addEventListener("change", ({ target }) => start(+target.value));
  byId("procedure").addEventListener("change", ({ target }) => start(open.asset.id, target.value));
  byId("instrument").addEventListener("change", ({ target }) => device.choices.put("instrument", { value: target.value }));
  byId("photo").addEventListener("change", addPhotos);
  byId("scan").addEventListener("change", scan);
  byId("scanner").hidden = !("BarcodeDetector" in window);
  const changed = () => {
    byId("note").setCustomValidity("");
    showVerdict();
    keepDraft();
  };
  for (const choice of entry.querySelectorAll("[data-condition]")) {
    choice.addEventListener("click", () => ((byId("condition_left").value = choice.textContent), changed()));
  }
  entry.addEventListener("input", ({ target }) => target.name && changed());
  // On a phone's keypad, Enter moves on. Only the button keeps the test.
  entry.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.target.tagName !== "INPUT" || event.target.type === "file") return;
    event.preventDefault();
    const numbers = [...entry.querySelectorAll(".reading")];
    const next = numbers.includes(event.target) && numbers[numbers.indexOf(event.target) + 1];
    next ? next.focus() : event.target.blur();
  });
  entry.addEventListener("submit", save);
  const { asset, procedure } = work.start ?? {};
  const first = toDo()[0] ?? work.rows[0];
  asset ? start(asset, procedure) : start(first.asset, first.next);
}
showOutbox();

try {
  await keepPage(device, work.user);
  byId("kept").textContent = "This list works with no connection.";
} catch {
  const listed = new Date(work.made).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const stored = await window.caches?.match(location.href, { ignoreVary: true });
  const caution = stored ? "" : " Leave this page open.";
  byId("kept").textContent = `Working from the list of ${listed}.${caution} Tests are kept on this device.`;
}
