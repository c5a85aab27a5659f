// Every page works without this script. It adds tabs, suggestions, zooming in place, and a job's progress.
if (matchMedia("(max-width: 50rem)").matches) document.getElementById("menu")?.removeAttribute("open");

for (const [n, input] of document.querySelectorAll("[data-suggest]").entries()) {
  const list = Object.assign(document.createElement("datalist"), { id: `suggestions-${n}` });
  input.after(list);
  input.setAttribute("list", list.id);
  input.addEventListener("input", async () => {
    const typed = input.value;
    const chosen = typed.slice(0, typed.lastIndexOf(";") + 1);
    const words = encodeURIComponent(typed.slice(chosen.length));
    const found = await (await fetch(`${input.dataset.suggest}?q=${words}`)).json();
    if (input.value === typed) list.replaceChildren(...found.map(([value, name]) => new Option(name, chosen + value)));
  });
}

for (const panel of document.querySelectorAll("[data-poll]")) {
  setInterval(async () => {
    const job = await (await fetch(panel.dataset.poll)).json();
    if (job.state === "done" || job.state === "failed") location.reload();
    panel.querySelector("progress").value = job.percent;
    panel.querySelector("[role=status]").textContent = job.message;
  }, 1000);
}

// What scrolls sideways must be reachable by keyboard.
const overflow = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});
for (const region of document.querySelectorAll(".scroll")) overflow.observe(region);

// A timeline that does not fit opens at the present, and keeps the names of its lanes in view.
for (const region of document.querySelectorAll("#timeline .scroll")) {
  const names = region.querySelector(".lane-names");
  region.addEventListener("scroll", () => {
    const chart = names?.ownerSVGElement;
    names?.setAttribute("transform", `translate(${(region.scrollLeft * chart.viewBox.baseVal.width) / chart.clientWidth})`);
  });
  region.scrollLeft = region.scrollWidth;
}

async function partOf(url) {
  const answer = await fetch(url);
  return new DOMParser().parseFromString(await answer.text(), "text/html").getElementById("included");
}

// Puts a slow part of the page in place of the link to it. One that is folded away waits until it is opened.
async function include(slot) {
  const part = await partOf(slot.querySelector("a").href);
  if (part) slot.replaceChildren(...part.childNodes);
  for (const region of slot.querySelectorAll(".scroll")) overflow.observe(region);
  slot.querySelectorAll("[data-zoom]").forEach(fitDiagram);
  if (part) includeWithin(slot);
}
function includeWithin(whole) {
  for (const slot of whole.querySelectorAll("[data-include]")) {
    const fold = slot.closest("details:not([open])");
    if (fold) fold.addEventListener("toggle", () => include(slot), { once: true });
    else include(slot);
  }
}
includeWithin(document);

// A record's tabs. The address names the open one, or anything inside it.
const tabs = [...document.querySelectorAll(".tab")];
function openTab(target) {
  const open = target?.closest(".tab") ?? tabs[0];
  for (const tab of tabs) {
    const link = document.querySelector(`.tabs a[href="#${tab.id}"]`);
    if (tab === open) {
      tab.removeAttribute("hidden");
      link.setAttribute("aria-current", "true");
    } else {
      tab.setAttribute("hidden", "until-found");
      link.removeAttribute("aria-current");
    }
  }
}
function followAddress() {
  const target = document.getElementById(location.hash.slice(1));
  openTab(target);
  if (target && !tabs.includes(target)) target.scrollIntoView({ block: "nearest" });
}
if (tabs.length) {
  followAddress();
  addEventListener("hashchange", followAddress);
  for (const tab of tabs) {
    tab.addEventListener("beforematch", () => openTab(tab));
    document.querySelector(`.tabs a[href="#${tab.id}"]`).addEventListener("click", (event) => {
      event.preventDefault();
      history.replaceState(null, "", `#${tab.id}`);
      openTab(tab);
    });
  }
}

// The track diagram is drawn again for each view, as wide as its place on the page.
async function zoomDiagram(diagram, address, focused) {
  const url = new URL(address, location);
  url.searchParams.set("width", Math.min(Math.max(diagram.clientWidth, 240), 4000));
  diagram.setAttribute("aria-busy", "true");
  const drawn = (await partOf(url).catch(() => null))?.querySelector("[data-zoom]");
  diagram.removeAttribute("aria-busy");
  if (!drawn) return focused === undefined || location.assign(address);
  diagram.replaceWith(drawn);
  const controls = [...drawn.querySelectorAll(".segments a")];
  if (focused !== undefined) (controls.find((each) => each.text === focused) ?? controls[0])?.focus({ preventScroll: true });
}
function fitDiagram(diagram) {
  const drawnWidth = diagram.querySelector("svg").viewBox.baseVal.width;
  if (diagram.clientWidth < 0.8 * drawnWidth) zoomDiagram(diagram, diagram.dataset.zoom);
}
document.querySelectorAll("[data-zoom]").forEach(fitDiagram);
addEventListener("click", (event) => {
  const link = event.target.closest("[data-zoom] :is(.zoom, .segments) a");
  if (!link || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  zoomDiagram(link.closest("[data-zoom]"), link.getAttribute("href"), link.textContent);
});
addEventListener("submit", (event) => {
  const diagram = event.target.closest("[data-zoom]");
  if (!diagram) return;
  event.preventDefault();
  zoomDiagram(diagram, `${event.target.action}?${new URLSearchParams(new FormData(event.target))}`, "");
});
