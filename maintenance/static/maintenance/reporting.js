// The entries that need no signature: trouble, a hazard, a replacement and a change of setting.
import { newKey } from "./device.js";
import { byId, copyOf, make, status, valuesOf } from "./elements.js";
import { keepPhotos, showPhotos } from "./pictures.js";
import { sendUnsigned } from "./sending.js";
import { device, entriesOn, work } from "./shift.js";

const OUT = "Out of service";
const BACK = "Back in service";
const withUnit = (value, unit) => (unit === "%" ? `${value}%` : `${value} ${unit}`.trim());
const addressOf = (asset, action) => `${work.urls.api}${asset.page.slice(1)}${action}/`;

// Each fills in its form for an asset, and gives what turns the typed values into an entry.
function trouble(form, asset) {
  const offered = work.symptoms.filter(({ kind }) => !kind || kind === asset.kind);
  const choice = ({ id, name, unsafe }) => make("button", { value: id }, name, " ", unsafe ? status("Unsafe", "bad") : "");
  form.querySelector(".symptoms").append(...offered.map(choice));
  return (values, { key, at, chosen }) => {
    const { id, name, unsafe } = offered.find((each) => each.id === +chosen.value);
    return { what: name, unsafe, url: work.urls.trouble, photosTo: work.urls.troublePhotos, body: { ...values, asset: asset.id, symptom: id, seen_at: at, key } };
  };
}

function hazard(form, asset) {
  const lines = work.lines.map(({ id, code }) => new Option(`Somewhere on ${code}`, id));
  form.elements.where.append(...(asset ? [new Option(`At ${asset.code}`, "asset")] : []), ...lines);
  return ({ where, confidential, ...values }) => {
    const place = where === "asset" ? { line: asset.line, asset: asset.id } : { line: +where };
    const label = confidential ? "A confidential hazard report" : `Hazard: ${values.title}`;
    return { label, url: work.urls.hazard, body: { ...values, ...place, confidential: Boolean(confidential) } };
  };
}

function replacement(form, asset) {
  const held = { ...asset.fitted };
  for (const { body, fitted } of entriesOn(asset, "replacement")) held[body.slot] = fitted;
  form.elements.slot.append(...Object.entries(work.slots).map(([slot, name]) => new Option(`${name}: ${held[slot]}`, slot)));
  form.elements.manufacturer.append(...work.makers.map(({ id, name }) => new Option(name, `#${id}`)));
  return (values, { at }) => {
    const maker = form.elements.manufacturer.selectedOptions[0].text;
    const fitted = [`${maker} ${values.model ?? ""}`.trim(), values.serial && `serial ${values.serial}`].filter(Boolean).join(", ");
    return { what: `${work.slots[values.slot]} replaced`, fitted, retest: true, url: addressOf(asset, "replace"), body: { at, ...values } };
  };
}

function settingsOf(asset, except) {
  const offers = structuredClone(asset.settings);
  for (const { body } of entriesOn(asset, "setting").filter(({ key }) => key !== except)) {
    const other = body.name === OUT ? BACK : OUT;
    Object.assign(offers.find(({ name }) => name === body.name) ?? {}, body.value ? { present: body.value } : { name: other, label: other });
  }
  return offers;
}

function valueFault({ unit, present }, typed) {
  if (unit && !/^-?(\d+\.?\d*|\.\d+)$/.test(typed)) return `Write only the number, in ${unit}, with a point for decimals.`;
  if (unit === "%" && (+typed < 0 || +typed > 100)) return "It must be from 0 to 100.";
  if (unit === "s" && +typed < 0) return "A time cannot be negative.";
  return present && (unit ? +typed === +present : typed === present) ? `It is already ${withUnit(present, unit)}.` : "";
}

function setting(form, asset, editing) {
  const [offers, menu, input] = [settingsOf(asset, editing?.key), byId("setting-name"), byId("setting-value")];
  const said = ({ label, unit, present, takes_value }) => (takes_value ? `${label}: ${present ? `now ${withUnit(present, unit)}` : "not on record"}` : label);
  menu.append(...offers.map((offer) => new Option(said(offer), offer.name)));
  const chosen = () => offers[menu.selectedIndex] ?? offers[0];
  const typed = () => input.value.trim().replace(new RegExp(` *${chosen().unit}$`), "");
  form.addEventListener("input", () => {
    const { unit, takes_value } = chosen();
    input.parentElement.hidden = input.disabled = !takes_value;
    input.labels[0].textContent = unit ? `New value (${unit})` : "New value";
    input.inputMode = unit ? "decimal" : "text";
    input.setCustomValidity(input.value && valueFault(chosen(), typed()));
  });
  return (values, { at }) => {
    const { label, unit, takes_value } = chosen();
    const what = takes_value ? `${label} set to ${withUnit(typed(), unit)}` : label;
    return { what, retest: takes_value, url: addressOf(asset, "change-setting"), body: { at, ...values, ...(takes_value && { value: typed() }) } };
  };
}

const KINDS = { trouble, hazard, replacement, setting };

function fillIn(form, values) {
  for (const input of form.querySelectorAll("[name]")) {
    if (input.type === "checkbox") input.checked = Boolean(values[input.name]);
    else if (input.name in values) input.value = values[input.name];
  }
  form.dispatchEvent(new Event("input"));
}

// `saved(record)` is called once the entry is on the device.
export function showForm(kind, asset, editing, saved) {
  const form = copyOf(`${kind}-form`);
  byId("other").replaceChildren(form);
  const entryOf = KINDS[kind](form, asset, editing);
  const draft = `${asset?.id} ${kind}`;
  const kept = editing ?? device.drafts.get(draft);
  const holder = { photos: kept?.photos ?? [], editing };
  const keepDraft = () => editing || device.drafts.put(draft, { typed: valuesOf(form), photos: holder.photos });
  fillIn(form, kept?.typed ?? {});
  form.addEventListener("input", keepDraft);

  const list = form.querySelector(".photos");
  if (list) showPhotos(list, holder, keepDraft);
  form.querySelector("[type=file]")?.addEventListener("change", async ({ target }) => {
    form.inert = true;
    holder.photos = [...holder.photos, ...(await keepPhotos(target, work.largestPhoto))];
    form.inert = false;
    showPhotos(list, holder, keepDraft);
    keepDraft();
  });

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const [typed, key, at] = [valuesOf(form), editing?.key ?? newKey(), editing?.stamped ?? device.stamp()];
    const entry = entryOf(typed, { key, at, chosen: event.submitter });
    const record = { label: `${asset?.code}: ${entry.what}`, ...entry, kind, key, typed, asset: asset?.id, stamped: at, when: typed.at ?? at, photos: holder.photos };
    if (!device.add(record, editing)) return;
    device.drafts.drop(draft);
    saved(record);
    sendUnsigned(device);
  });
}
