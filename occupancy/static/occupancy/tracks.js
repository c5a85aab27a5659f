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

const live = document.getElementById("live");
if (live) {
  const pause = document.querySelector("[data-pause]");
  const stale = document.querySelector("[data-stale]");
  let paused = false;

  const refresh = async () => {
    const answer = await fetch(location.href, { signal: AbortSignal.timeout(5 * REFRESH_MS) });
    const fresh = new DOMParser().parseFromString(await answer.text(), "text/html").getElementById("live");
    // The diagram keeps its place when it has been scrolled sideways, and its link when one has the focus.
    const scrolled = live.querySelector(".scroll").scrollLeft;
    const focused = [...live.querySelectorAll("a, [tabindex]")].indexOf(document.activeElement);
    live.replaceChildren(...fresh.childNodes);
    live.querySelector(".scroll").scrollLeft = scrolled;
    live.querySelectorAll("a, [tabindex]")[focused]?.focus({ preventScroll: true });
  };
  const tick = async () => {
    if (!paused && !document.hidden) stale.hidden = await refresh().then(() => true, () => false);
    setTimeout(tick, REFRESH_MS);
  };

  pause.hidden = false;
  pause.addEventListener("click", () => {
    paused = !paused;
    pause.textContent = paused ? "Resume updates" : "Pause updates";
  });
  setTimeout(tick, REFRESH_MS);
}
