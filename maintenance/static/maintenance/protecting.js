// Asks what was done to protect a circuit that failed. The test is saved first, so the question cannot lose it.
import { newKey } from "./device.js";
import { byId, copyOf, valuesOf } from "./elements.js";
import { sendUnsigned } from "./sending.js";
import { device, entriesOn, failureHere, work } from "./shift.js";

export const leftOutOfService = (values) => /^out of service$/i.test(values.condition_left ?? "");

function isUnanswered(asset) {
  if (asset.kind !== "circuit") return false;
  const failure = failureHere(asset);
  if (!failure) return false;
  const answers = [...device.received(), ...device.unsent()].filter((record) => record.kind === "protection");
  const answeredOnTheSite = failure.answer && Date.parse(failure.answer.entered) < Date.parse(asset.asOf) && !asset.unprotected;
  return !leftOutOfService(failure.body) && !answeredOnTheSite && !answers.some((record) => record.after === failure.key);
}

function save(form, asset) {
  const [values, failure, at] = [valuesOf(form), failureHere(asset), device.stamp()];
  const [key, what] = [newKey(), form.querySelector(":checked").parentElement.textContent.trim()];
  const body = { ...values, asset: asset.id, at, key };
  const later = failure && Date.parse(failure.when) > Date.parse(at) ? failure.when : at;
  device.add({ kind: "protection", key, url: work.urls.protection, asset: asset.id, when: later, after: failure?.key, label: `${asset.code}: ${what}`, body });
  sendUnsigned(device);
}

// The asset in hand is also asked about where an earlier failure has had no answer.
export function askProtection(inHand) {
  const failedHere = new Set([...device.answered(), ...device.unsent()].filter((record) => record.kind === "test").map((record) => record.asset));
  const fromBefore = inHand?.unprotected && !failureHere(inHand) && !entriesOn(inHand, "protection").length;
  const asset = work.assets.find((each) => failedHere.has(each.id) && isUnanswered(each)) ?? (fromBefore ? inHand : null);
  const slot = byId("protect");
  if (slot.dataset.asset === String(asset?.id)) return;
  slot.dataset.asset = asset?.id;
  if (!asset) return slot.replaceChildren();
  const form = copyOf("protection-form");
  form.querySelector("legend").textContent = `${asset.code} failed. What was done to protect it?`;
  form.addEventListener("change", () => (form.elements.reason.required = form.elements.measure.value === "in_service"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    save(form, asset);
  });
  slot.replaceChildren(form);
}
