// The form of a test: its readings, their limits, and the provisional verdict.
import { newKey } from "./device.js";
import { TONES, byId, make, status, valuesOf, verdictOf } from "./elements.js";
import { keepPhotos, showPhotos } from "./pictures.js";
import { leftOutOfService } from "./protecting.js";
import { device, leftOut, made, proceduresFor, registered, standing, work } from "./shift.js";
import { fails, inWords, isWanted, judge, limits, readingFault } from "./verdict.js";

const entry = byId("entry");
// The test in hand: its asset, procedure and photos, and the saved record that it edits, if any.
let open = null;
let saved = null;

export const onTestSaved = (listener) => (saved = listener);
const typed = () => valuesOf(entry);
const draftKey = () => `${open.asset.id} ${open.procedure.code}`;

function isLapsed(values) {
  const until = byId("instrument").selectedOptions[0]?.dataset.until;
  return until < (values.performed ?? device.now().toLocaleDateString("en-CA")).slice(0, 10);
}

const provisional = (values) => judge(open.procedure, values, open.row.baseline?.readings, { registered: registered(open.asset), lapsed: isLapsed(values), signed: true });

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
  const stillUnsafe = verdict === "pass" && !row.failed && open.asset.condition === "Unsafe" ? `${open.asset.code} is still unsafe: see its condition above.` : "";
  const next = verdict === "fail" ? (row.failed && procedure.onRepeatFailure) || procedure.onFailure : stillFailed || stillUnsafe;
  byId("verdict").replaceChildren(make("b", {}, open.asset.code), " ", verdictOf(verdict), ` ${reason} `, make("b", {}, next));
  byId("lapsed").hidden = !isLapsed(values);
  byId("left").replaceChildren(aboutConditionLeft(values, verdict));
}

function aboutConditionLeft(values, verdict) {
  if (leftOutOfService(values)) return "Sending this test takes it out of service.";
  if (verdict !== "fail" || !values.condition_left) return "";
  const asked = open.asset.kind === "circuit" ? " You will be asked how it is protected." : "";
  return status(`It has failed, and is not out of service.${asked}`, "bad");
}

function keepDraft() {
  if (!open.editing) device.drafts.put(draftKey(), { body: typed(), photos: open.photos });
}

export function startTest(asset, code, editing = null) {
  const [assetId, possible] = [asset.id, proceduresFor(asset)];
  const wanted = [code, work.rows.find((row) => row.asset === assetId)?.next];
  const procedure = wanted.map((name) => possible.find((each) => each.code === name)).find(Boolean) ?? possible[0];
  open = { asset, procedure, editing };
  const kept = editing ?? device.drafts.get(draftKey());
  Object.assign(open, { row: standing(assetId, procedure.family, editing?.key), photos: kept?.photos ?? [] });
  const values = { instrument: device.choices.get("instrument")?.value, ...kept?.body };
  if (values.performed?.endsWith("Z")) delete values.performed;

  byId("procedure").replaceChildren(...possible.map((each) => new Option(`${each.code} ${each.title}`, each.code)));
  byId("procedure").value = procedure.code;
  const latest = made(assetId, procedure.family).at(-1);
  const usual = open.row.status ? ["This test: ", status(open.row.status, open.row.tone), ` ${open.row.about}`] : ["It has no record of this test."];
  const again = latest?.verdict ? [`Recorded this shift: ${latest.body.procedure} `, verdictOf(latest.verdict)] : usual;
  byId("about").replaceChildren(...(editing ? ["You are changing a test that has not been sent."] : again));
  byId("steps").replaceChildren(...procedure.steps.map(field));
  for (const input of entry.querySelectorAll("[name]")) {
    if (input.type === "radio") input.checked = input.value === (values[input.name] ?? "");
    else input.value = values[input.name] ?? "";
  }
  byId("more").open = ["repairs", "replacements", "adjustments", "performed"].some((name) => values[name]);
  showPhotos(byId("photos"), open, keepDraft);
  byId("note").setCustomValidity("");
  showVerdict();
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
  if (verdict === "incomplete" && !confirm("This test is incomplete, and will not count as done. Save it?")) return;
  const stamped = editing?.body.performed.endsWith("Z") ? editing.body.performed : device.stamp();
  const key = editing?.key ?? newKey();
  const body = { performed: stamped, ...values, asset: asset.id, procedure: procedure.code, key, confirmed: slips.length > 0 };
  if (!device.add({ kind: "test", key, label: `${asset.code} ${procedure.code}`, body, verdict, photos: open.photos }, editing)) return;
  if (!editing) device.drafts.drop(draftKey());
  else if (verdict !== "fail") device.dropFollowers(editing);
  saved(asset, procedure, verdict);
}

// Scaling takes a moment, and the test must not be saved without its photo.
async function addPhotos({ target }) {
  const [mine, key] = [open, draftKey()];
  byId("saver").disabled = true;
  mine.photos = [...mine.photos, ...(await keepPhotos(target, work.largestPhoto))];
  byId("saver").disabled = false;
  if (!mine.editing) device.drafts.put(key, { ...device.drafts.get(key), photos: mine.photos });
  showPhotos(byId("photos"), open, keepDraft);
}

function changed() {
  byId("note").setCustomValidity("");
  showVerdict();
  keepDraft();
}

// On a phone's keypad, Enter moves on. Only the button saves the test.
function moveOn(event) {
  if (event.key !== "Enter" || event.target.tagName !== "INPUT" || event.target.type === "file") return;
  event.preventDefault();
  const numbers = [...entry.querySelectorAll(".reading")];
  const next = numbers.includes(event.target) && numbers[numbers.indexOf(event.target) + 1];
  next ? next.focus() : event.target.blur();
}

byId("procedure").addEventListener("change", ({ target }) => startTest(open.asset, target.value));
byId("instrument").addEventListener("change", ({ target }) => device.choices.put("instrument", { value: target.value }));
byId("photo").addEventListener("change", addPhotos);
for (const choice of entry.querySelectorAll("[data-condition]")) {
  choice.addEventListener("click", () => ((byId("condition_left").value = choice.textContent), changed()));
}
entry.addEventListener("input", ({ target }) => target.name && changed());
entry.addEventListener("keydown", moveOn);
entry.addEventListener("submit", save);
