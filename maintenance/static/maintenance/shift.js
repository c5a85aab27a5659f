// The list as it was fetched, brought up to date with what has been done on this device since.
import { deviceOf } from "./device.js";
import { byId } from "./elements.js";
import { fails, isWanted } from "./verdict.js";

export const work = JSON.parse(byId("work").textContent);
export const device = deviceOf(work.user);

// Read once after each change, since a long list asks about every asset.
let lists = null;
const held = () => (lists ??= { answered: device.answered(), unsent: device.unsent(), received: device.received() });
for (const event of ["unsent", "storage"]) addEventListener(event, () => (lists = null));

export const assetOf = (id) => work.assets.find((each) => each.id === id);
export const rowOf = (asset, family) => work.rows.find((row) => row.asset === asset && row.family === family);
export const proceduresFor = (asset) => Object.values(work.procedures).filter((each) => each.kinds.includes(asset.kind));

// This shift's tests of an asset under a procedure and its adjustment, oldest first.
export function made(asset, family) {
  const sent = held().answered.map((record) => ({ ...record, verdict: record.answer.verdict }));
  const mine = ({ body }) => body.asset === asset && work.procedures[body.procedure]?.family === family;
  return [...sent, ...held().unsent.filter((record) => record.kind === "test" && !record.id)].filter(mine);
}

// A reading that failed before, and that these values do not hold.
export const leftOut = (procedure, row, values) => procedure.steps.find((step) => row.failedSteps?.includes(step.name) && isWanted(step, values) && !(step.name in values));

// `except` is the key of a test that is being edited.
export function standing(asset, family, except = null) {
  const row = { ...rowOf(asset, family) };
  for (const { key, body, verdict, answer, at } of made(asset, family)) {
    if (key === except || (answer && Date.parse(answer.entered) < Date.parse(work.made))) continue;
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

// The last test that failed here this shift, unless a later one has cleared it.
export function failureHere(asset) {
  const families = [...new Set(proceduresFor(asset).map((each) => each.family))];
  const failures = families.flatMap((family) => {
    const failed = made(asset.id, family).filter(({ verdict }) => verdict === "fail");
    return failed.length && standing(asset.id, family).failed ? failed : [];
  });
  return failures.at(-1);
}

// What was entered here about an asset and is not yet in its summary, oldest first.
export function entriesOn(asset, ...kinds) {
  const received = held().received.filter((record) => device.onServer(record.at) > Date.parse(asset.asOf));
  const all = [...received, ...held().unsent.filter((record) => !record.id)];
  return all.filter((record) => record.asset === asset.id && kinds.includes(record.kind));
}

// The register's values for each reading, with those that were set here.
export function registered(asset) {
  const expected = structuredClone(asset.registered);
  for (const { body } of entriesOn(asset, "setting")) {
    for (const each of Object.values(expected)) if (each.settings.includes(body.name)) each.values.push(+body.value);
  }
  return expected;
}

// A pass on this device never improves the condition. Only the server can say that.
export function conditionOf(asset) {
  const unsafe = [
    ...(failureHere(asset) ? ["A test failed this shift."] : []),
    ...entriesOn(asset, "trouble").filter((record) => record.unsafe).map((record) => `Reported this shift: ${record.what}.`),
  ];
  if (unsafe.length) return { condition: "Unsafe", tone: "bad", reasons: [...unsafe, ...asset.reasons] };
  if (asset.tone !== "good" || !entriesOn(asset, "replacement", "setting", "trouble").length) return asset;
  return { condition: "Attention", tone: "warn", reasons: ["It was changed, or had trouble, this shift."] };
}

// Takes the summaries of a newer copy of the list. The order of the tests stays as it is.
export function takeSummaries(newer) {
  for (const asset of newer.assets) Object.assign(assetOf(asset.id) ?? {}, asset);
  work.tasks = newer.tasks;
}
