// What must be known before a reading is typed: the asset's condition, open work and last change. And my work.
import { button, byId, make, plural, status, when } from "./elements.js";
import { assetOf, conditionOf, device, entriesOn, work } from "./shift.js";

// More than these fold away, so that the first reading stays within reach.
const REASONS_SHOWN = 2;
const STALE_MS = 12 * 3600 * 1000;

const listOf = (items) => make("ul", {}, ...items.map((item) => make("li", {}, ...[item].flat())));
const fact = (name, ...told) => [make("dt", {}, name), make("dd", {}, ...told)];

function reasonsOf(reasons) {
  const [first, rest] = [reasons.slice(0, REASONS_SHOWN), reasons.slice(REASONS_SHOWN)];
  const more = rest.length && make("details", {}, make("summary", {}, plural(rest.length, "more reason")), listOf(rest));
  return [first.length && listOf(first), more].filter(Boolean);
}

function openWork(asset) {
  const orders = asset.orders.map((order) => [make("a", { href: order.url }, order.code), ` ${order.title}`]);
  const reported = entriesOn(asset, "trouble").map((record) => `${record.what}, reported on this device`);
  return orders.length + reported.length ? listOf([...orders, ...reported]) : "None";
}

function lastChange(asset) {
  const here = entriesOn(asset, "replacement", "setting").at(-1);
  if (here) return `${here.what}, ${when(here.when, asset.zone)}, on this device`;
  return asset.lastChange ? `${asset.lastChange.text}, ${when(asset.lastChange.at, asset.zone)}` : "None on record";
}

export function showSummary(asset) {
  const { condition, tone, reasons } = conditionOf(asset);
  const alerts = asset.alerts.map((alert) => [make("a", { href: alert.url }, alert.code), ` ${alert.status}`]);
  const facts = [fact("Open work", openWork(asset)), alerts.length ? fact("Alerts", listOf(alerts)) : [], fact("Last change", lastChange(asset))];
  const why = make("a", { href: `/failure-modes/behind/?asset=%23${asset.id}`, target: "_blank" }, "What could be behind it");
  const isStale = device.now() - Date.parse(asset.asOf) > STALE_MS;
  const age = `As of ${when(asset.asOf, asset.zone)}.`;
  byId("condition").className = `note ${tone}`;
  byId("condition").replaceChildren(
    make("p", {}, make("b", {}, `Condition of ${asset.code} `), status(condition, tone)),
    make("dl", {}, ...facts.flat()),
    ...reasonsOf(reasons),
    tone === "good" ? "" : make("p", {}, why, " (needs a connection)"),
    make("p", { className: "muted" }, isStale ? status(`${age} It may have changed.`, "warn") : age, asset.place ? ` ${asset.place}.` : ""),
  );
}

// `open(asset, procedure)` goes to a job's asset.
export function showMyWork(open) {
  const parts = [];
  for (const [place, task] of work.tasks.entries()) {
    if (task.heading !== work.tasks[place - 1]?.heading) parts.push(make("h2", {}, task.heading), make("ul", {}));
    const asset = assetOf(task.asset);
    const choose = () => {
      byId("my-work").open = false;
      open(task.asset, task.procedure);
    };
    const { condition, tone } = asset ? conditionOf(asset) : {};
    parts.at(-1).append(make("li", {}, ...(asset ? [button(task.title, choose), " ", status(condition, tone)] : [task.title])));
  }
  const unsafe = work.tasks.filter((task) => task.unsafe).length;
  byId("my-work").hidden = !work.tasks.length;
  byId("jobs-count").replaceChildren(`My work: ${plural(work.tasks.length, "job")} `, unsafe ? status(`${unsafe} unsafe`, "bad") : "");
  byId("jobs").replaceChildren(...parts);
}
