// Steps through the replay of an event, and keeps the live state of a line up to date.
const FRAME_MS = 700;
const REFRESH_MS = 3000;

for (const replay of document.querySelectorAll("[data-replay]")) {
  const frames = [...replay.querySelectorAll("[data-frame]")];
  const slider = replay.querySelector("[type=range]");
  const play = replay.querySelector("[data-play]");
  let timer = null;

  const show = (wanted) => {
    const at = Math.min(Math.max(wanted, 0), frames.length - 1);
    frames.forEach((frame, n) => { frame.hidden = n !== at; });
    slider.value = at;
    slider.setAttribute("aria-valuetext", frames[at].dataset.frame);
  };
  const stop = () => {
    clearInterval(timer);
    timer = null;
    play.textContent = "Play";
  };
  const advance = () => (slider.valueAsNumber < frames.length - 1 ? show(slider.valueAsNumber + 1) : stop());

  play.addEventListener("click", () => {
    if (timer) return stop();
    show(0);
    play.textContent = "Stop";
    timer = setInterval(advance, FRAME_MS);
  });
  slider.addEventListener("input", () => { stop(); show(slider.valueAsNumber); });
  for (const button of replay.querySelectorAll("[data-step]")) {
    button.addEventListener("click", () => { stop(); show(slider.valueAsNumber + Number(button.dataset.step)); });
  }
  show(frames.findIndex((frame) => !frame.hidden));
  replay.querySelector("[data-controls]").hidden = false;
}

// A narrow screen opens the chart at the event.
const fault = document.querySelector("[data-at-fault] rect[stroke-dasharray]");
if (fault) {
  const region = fault.closest(".scroll");
  const { left, width } = region.getBoundingClientRect();
  region.scrollLeft = fault.getBoundingClientRect().left - left - width / 2;
}

const live = document.getElementById("live");
if (live) {
  const pause = document.querySelector("[data-pause]");
  const stale = document.querySelector("[data-stale]");
  let paused = false;

  const refresh = async () => {
    const answer = await fetch(live.dataset.source ?? location.href, { signal: AbortSignal.timeout(5 * REFRESH_MS) });
    const fresh = new DOMParser().parseFromString(await answer.text(), "text/html").getElementById("live");
    // The diagram keeps its place when it has been scrolled sideways, and its link when one has the focus.
    const scrolled = live.querySelector(".scroll")?.scrollLeft ?? 0;
    const focused = [...live.querySelectorAll("a, [tabindex]")].indexOf(document.activeElement);
    live.replaceChildren(...fresh.childNodes);
    live.querySelector(".scroll").scrollLeft = scrolled;
    live.querySelectorAll("a, [tabindex]")[focused]?.focus({ preventScroll: true });
  };
  const update = async () => { stale.hidden = await refresh().then(() => true, () => false); };
  const tick = async () => {
    if (!paused && !document.hidden && live.offsetParent) await update();
    setTimeout(tick, REFRESH_MS);
  };

  pause.hidden = false;
  pause.addEventListener("click", () => {
    paused = !paused;
    pause.textContent = paused ? "Resume updates" : "Pause updates";
  });
  setTimeout(tick, REFRESH_MS);
  // On a line's page it may be in a closed tab. What it showed before must not pass for the present.
  if (live.dataset.source) {
    new IntersectionObserver(([seen]) => { if (seen.isIntersecting && !paused) update(); }).observe(live);
  }
}
