// The provisional verdict, as verdicts.py would give it. The server's is the one that counts.
const COMPARE = { least: (a, b) => a >= b, above: (a, b) => a > b, most: (a, b) => a <= b, below: (a, b) => a < b };
const WORDS = { least: "at least", above: "above", most: "at most", below: "below" };
// Drops binary noise, so that exactly 10% from the baseline is within 10%.
const exact = (number) => +number.toPrecision(13);

// Each a comparison and its bound in the step's unit. `values` and `baseline` are readings by name.
export function limits(step, values, baseline) {
  const level = +baseline?.[step.name];
  const reach = (Math.abs(level) * step.drift) / 100;
  const drift = step.drift === null ? [] : [["least", level - reach], ["most", level + reach]];
  const scale = step.percentOf ? values[step.percentOf] / 100 : 1;
  return [...step.bounds, ...drift].map(([name, bound]) => [name, exact(bound * scale)]).filter(([, bound]) => !Number.isNaN(bound));
}

export function inWords(step, bounds) {
  const [low, high] = bounds;
  const range = bounds.length === 2 && low[0] === "least" && high[0] === "most";
  const words = range ? `${low[1]} to ${high[1]}` : bounds.map(([name, bound]) => `${WORDS[name]} ${bound}`).join(", ");
  return `${words} ${step.unit}`.trim();
}

export function isWanted(step, values) {
  const [name, value] = step.onlyWhen.split("=");
  return !name || +values[name] === +value;
}

export function fails(step, values, baseline) {
  if (!step.numeric) return values[step.name] === "fail";
  return step.name in values && limits(step, values, baseline).some(([name, bound]) => !COMPARE[name](+values[step.name], bound));
}

export function judge(procedure, values, baseline) {
  const given = (step) => step.name in values || procedure.steps.some((other) => other.percentOf === step.name && other.name in values);
  const steps = procedure.steps.filter((step) => isWanted(step, values) && (!step.optional || given(step)));
  const titles = (some) => some.map((step) => step.title).join("; ");
  const changed = procedure.steps.find((step) => step.steady && baseline && step.name in values && +values[step.name] !== +baseline[step.name]);
  const needsNote = Boolean(changed && !values.note);
  const result = (verdict, reason) => ({ verdict, reason, needsNote });

  const failed = steps.filter((step) => fails(step, values, baseline));
  if (failed.length) return result("fail", `${titles(failed)}.`);
  const missing = steps.filter((step) => !(step.name in values));
  if (missing.length) return result("incomplete", missing.length > 1 ? `${missing.length} to go.` : `To go: ${titles(missing)}.`);
  if (steps.some((step) => step.drift !== null && baseline?.[step.name] === undefined)) {
    return result("incomplete", `There is no baseline. It needs a ${procedure.adjustment}.`);
  }
  if (needsNote) return result("incomplete", `${changed.title} has changed: say in the note why.`);
  const watched = procedure.steps.filter(({ name, watch }) => watch && watch[0] <= +values[name] && +values[name] < watch[1]);
  const after = changed ? [`${changed.title} has changed, so a ${procedure.adjustment} is due.`] : [];
  return result("pass", [...watched.map((step) => step.advice), ...after].join(" "));
}
