// Folds the menu on phones, suggests records in pickers, and follows a job's progress.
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

// Puts a slow part of the page in place of the link to it.
for (const slot of document.querySelectorAll("[data-include]")) {
  fetch(slot.querySelector("a").href).then(async (answer) => {
    const part = new DOMParser().parseFromString(await answer.text(), "text/html").getElementById("included");
    if (part) slot.replaceChildren(...part.childNodes);
    for (const region of slot.querySelectorAll(".scroll")) overflow.observe(region);
  });
}
