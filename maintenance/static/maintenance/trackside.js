// The trackside page: one asset at a time, in walking order, with or without a connection.
import { button, byId, verdictOf, when } from "./elements.js";
import { fetchList, keepList, startWorker } from "./keeping.js";
import { send, showOutbox } from "./outbox.js";
import { askProtection } from "./protecting.js";
import { showForm } from "./reporting.js";
import { assetOf, conditionOf, device, made, proceduresFor, takeSummaries, work } from "./shift.js";
import { showMyWork, showSummary } from "./summary.js";
import { onTestSaved, startTest } from "./testing.js";

const tabs = [...document.querySelectorAll("[data-kind]")];
let inHand = null;

const tell = (...parts) => byId("told").replaceChildren(...parts);
const toDo = () => work.rows.filter((row) => row.listed && !made(row.asset, row.family).length);

function canEnter(kind, asset) {
  if (kind === "hazard") return work.lines.length > 0;
  if (kind === "test") return Boolean(asset && proceduresFor(asset).length);
  return kind === "replacement" ? Boolean(asset?.fitted) : Boolean(asset);
}

function open(assetId, { kind = "test", procedure = null, editing = null } = {}) {
  inHand = assetOf(assetId);
  const shown = [kind, "trouble", "hazard"].find((each) => canEnter(each, inHand));
  for (const tab of tabs) {
    tab.hidden = !canEnter(tab.dataset.kind, inHand);
    tab.setAttribute("aria-pressed", tab.dataset.kind === shown);
  }
  byId("asset").value = assetId;
  byId("entry").hidden = shown !== "test";
  byId("other").replaceChildren();
  if (shown === "test") startTest(inHand, procedure, editing);
  else if (shown) showForm(shown, inHand, editing, entrySaved);
  showState();
}

function showProgress() {
  const [left, listed] = [toDo(), work.rows.filter((row) => row.listed)];
  byId("progress").textContent = listed.length ? `${listed.length - left.length} of ${listed.length} done` : "";
  for (const option of byId("asset").options) {
    const asset = assetOf(+option.value);
    const waiting = left.find((row) => row.asset === asset.id);
    const done = !waiting && listed.some((row) => row.asset === asset.id);
    const test = done ? "tested" : waiting && waiting.status !== "OK" && waiting.status.toLowerCase();
    option.text = [asset.code, conditionOf(asset).condition, test].filter(Boolean).join(" · ");
  }
}

function showState() {
  showOutbox(editor);
  showProgress();
  showMyWork((asset, procedure) => (tell(), open(asset, { procedure })));
  askProtection(inHand);
  if (inHand) showSummary(inHand);
}

function lookAt(element) {
  element.scrollIntoView();
  byId("told").focus({ preventScroll: true });
}

const offerTest = (asset, code) => button(`Record ${code} of ${asset.code}`, () => (tell(), open(asset.id, { procedure: code })));

// The same asset's next test, or else the next along the track, or else the nearest one that was passed by.
function nextAfter(asset) {
  const [left, here] = [toDo(), work.assets.indexOf(asset)];
  return left.find((row) => work.assets.indexOf(assetOf(row.asset)) >= here) ?? left.at(-1);
}

function testSaved(asset, procedure, verdict) {
  const next = nextAfter(asset);
  const onward = next ? ` Next: ${assetOf(next.asset).code}.` : " That was the last on the list. Sign and send below.";
  const repeat = verdict === "fail" ? offerTest(asset, procedure.adjustment || procedure.code) : "";
  tell(`Saved ${asset.code} ${procedure.code} `, verdictOf(verdict), onward, repeat);
  open(next?.asset ?? asset.id, { procedure: next?.next ?? procedure.code });
  lookAt(byId(next || verdict === "fail" ? "told" : "send"));
}

function entrySaved(record) {
  const routine = record.retest && proceduresFor(inHand).find((each) => each.adjustment);
  tell(`Saved. ${record.label}.`, record.retest ? " It now needs a retest." : "");
  open(inHand?.id, { procedure: routine?.adjustment });
  lookAt(byId("told"));
}

function editor(record) {
  const isPossible = record.kind === "test" ? work.procedures[record.body.procedure] : record.kind !== "protection";
  if (!isPossible || !canEnter(record.kind, assetOf(record.asset))) return null;
  return () => {
    open(record.asset, { kind: record.kind, procedure: record.body.procedure, editing: record });
    byId("chooser").scrollIntoView();
  };
}

// A label's code holds the address of its asset's page.
async function scan({ target }) {
  const [file] = target.files;
  if (!file) return;
  const read = async () => new BarcodeDetector({ formats: ["qr_code"] }).detect(await createImageBitmap(file));
  const codes = await read().catch(() => []);
  target.value = "";
  const named = work.assets.filter(({ page }) => codes.some(({ rawValue }) => rawValue === location.origin + page));
  if (named.length === 1) open(named[0].id);
  const trouble = named.length ? "That shows several labels." : codes.length ? "That label is not on this list." : "No label could be read.";
  tell(named.length === 1 ? "" : `${trouble} Try again, or choose the asset.`);
}

// With no connection, this page stands in for whichever was asked for.
function openFirst() {
  const url = new URL(location);
  const isOwn = url.pathname + url.search === work.address;
  const id = url.searchParams.get("asset")?.match(/^#(\d+)$/) ?? url.pathname.match(/^\/assets\/(\d+)\//);
  const asked = isOwn ? assetOf(work.start?.asset) : id ? assetOf(+id[1]) : work.assets.find(({ page }) => url.pathname.startsWith(page));
  const lastTest = [...device.answered(), ...device.unsent()].filter((record) => record.kind === "test").sort((a, b) => a.turn - b.turn).at(-1);
  const first = nextAfter(assetOf(lastTest?.asset));
  const kind = { trouble: "trouble", replace: "replacement", "change-setting": "setting", report: "hazard" }[url.pathname.split("/").at(-2)];
  if (asked) open(asked.id, { kind, procedure: url.searchParams.get("procedure") });
  else open(first?.asset ?? work.tasks.find((task) => task.asset)?.asset ?? work.assets[0]?.id, { kind: kind === "hazard" ? kind : "test", procedure: first?.next });
  if (url.searchParams.has("lost")) tell("The connection failed, so that form may not have been received. ", button("Go back to it", () => history.back()));
  else if (!isOwn && !asked && !url.searchParams.has("app")) tell("That page needs a connection, so this is the list that the device has kept. Check the asset before you enter anything.");
  if (url.pathname.endsWith("/my-work/")) byId("my-work").open = true;
}

function listAssets() {
  for (const asset of work.assets) {
    if (byId("asset").lastElementChild?.label !== asset.stretch) byId("asset").append(Object.assign(document.createElement("optgroup"), { label: asset.stretch }));
    byId("asset").lastElementChild.append(new Option(asset.code, asset.id));
  }
}

function setNight(on) {
  document.documentElement.classList.toggle("night", on);
  byId("night").setAttribute("aria-pressed", on);
}

async function refresh() {
  try {
    const fetched = await fetchList(device, work.address);
    takeSummaries(fetched.work);
    showState();
    await startWorker();
    await keepList(device, work.address, fetched);
    byId("kept").textContent = "This list works with no connection.";
  } catch {
    const stored = await window.caches?.match(work.address, { ignoreVary: true });
    const caution = stored ? "" : " Leave this page open.";
    byId("kept").textContent = `Working from the list of ${when(work.made, work.assets[0]?.zone)}.${caution} Entries are saved on this device.`;
  }
}

setNight(device.choices.get("night")?.on ?? false);
byId("night").hidden = matchMedia("(prefers-color-scheme: dark)").matches;
byId("night").addEventListener("click", () => {
  const on = !document.documentElement.classList.contains("night");
  device.choices.put("night", { on });
  setNight(on);
});
for (const tab of tabs) tab.addEventListener("click", () => open(inHand?.id, { kind: tab.dataset.kind }));
byId("asset").addEventListener("change", ({ target }) => open(+target.value));
byId("scan").addEventListener("change", scan);
byId("scanner").hidden = !("BarcodeDetector" in window);
byId("send").addEventListener("submit", (event) => send(event).then(refresh));
addEventListener("unsent", showState);
addEventListener("storage", showState);
addEventListener("online", refresh);
onTestSaved(testSaved);
listAssets();
openFirst();
refresh();
