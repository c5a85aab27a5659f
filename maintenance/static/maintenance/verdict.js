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
  const bounds = [...step.bounds, ...drift].map(([name, bound]) => [name, exact(bound * scale)]);
  if (step.notUnder) bounds.push(["least", +values[step.notUnder]]);
  return bounds.filter(([, bound]) => !Number.isNaN(bound));
}

// A browser's own number field drops what it does not expect, which turns 18,5 into 185 and 1.5M into 1.5.
export function readingFault(step, text = "") {
  const [typed, [min, max]] = [text.trim(), step.possible];
  if (!step.numeric || !typed) return "";
  if (typed.includes(",")) return "Write it without a comma, and with a point for decimals: 18.5.";
  if (!/^-?(\d+\.?\d*|\.\d+)$/.test(typed)) return `Write only the number${step.unit ? `, in ${step.unit}` : ""}.`;
  if (step.whole && !Number.isInteger(+typed)) return "Write a whole number.";
  return +typed < min || +typed > max ? `It must be from ${min} to ${max}.` : "";
}

// Whether a reading is what the register expects: see `Expected` in register.py.
function agrees(reading, { values, tolerance }) {
  return tolerance === null ? values.includes(reading) : reading <= exact(Math.max(...values) * (1 + tolerance / 100));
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
  if (readingFault(step, values[step.name])) return false;
  return step.name in values && limits(step, values, baseline).some(([name, bound]) => !COMPARE[name](+values[step.name], bound));
}

// `registered` is what the register expects, by reading. `lapsed` says that the instrument is out of calibration.
// A test that is to be `signed` needs the readings that an old record may lack.
export function judge(procedure, values, baseline, { registered = {}, lapsed = false, signed = false } = {}) {
  const given = (step) => step.name in values || procedure.steps.some((other) => other.percentOf === step.name && other.name in values);
  const steps = procedure.steps.filter((step) => isWanted(step, values) && (!step.optional || given(step)));
  const titles = (some) => some.map((step) => step.title).join("; ");
  const changed = procedure.steps.find((step) => step.steady && baseline && step.name in values && step.name in baseline && +values[step.name] !== +baseline[step.name]);
  const needsNote = Boolean(changed && !values.note);
  const result = (verdict, reason) => ({ verdict, reason, needsNote });

  const unreadable = procedure.steps.find((step) => readingFault(step, values[step.name]));
  if (unreadable) return result("incomplete", `${unreadable.title}: ${readingFault(unreadable, values[unreadable.name])}`);
  const failed = steps.filter((step) => fails(step, values, baseline));
  if (failed.length) return result("fail", `Not met: ${titles(failed)}.`);
  const needed = (step) => signed || !step.newer;
  const missing = steps.filter((step) => needed(step) && !(step.name in values));
  if (missing.length) return result("incomplete", missing.length > 1 ? `${missing.length} to go.` : `To go: ${titles(missing)}.`);
  const held = (label) => procedure.steps.some((step) => step.oneOf === label && step.name in values);
  const choice = procedure.steps.find((step) => step.oneOf && needed(step) && !held(step.oneOf));
  if (choice) return result("incomplete", `To go: one reading of the ${choice.oneOf}.`);
  if (lapsed) return result("incomplete", "The instrument is out of calibration.");
  if (steps.some((step) => step.drift !== null && baseline?.[step.name] === undefined)) {
    return result("incomplete", `There is no baseline. It needs a ${procedure.adjustment}.`);
  }
  if (needsNote) return result("incomplete", `${changed.title} has changed: say in the note why.`);
  const other = steps.find(({ name }) => registered[name] && !agrees(+values[name], registered[name]));
  if (other) return result("incomplete", `${other.title}: the register has ${registered[other.name].values.at(-1)} ${other.unit}. One of them must be put right.`);
  const watched = procedure.steps.filter(({ name, watch }) => watch && watch[0] <= +values[name] && +values[name] < watch[1]);
  const after = changed ? [`${changed.title} has changed, so a ${procedure.adjustment} is due.`] : [];
  return result("pass", [...watched.map((step) => step.advice), ...after].join(" "));
}
