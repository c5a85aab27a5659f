// Explains glossary terms where they appear, and suggests duplicates while a hazard is being reported.
(() => {
  const addresses = document.currentScript.dataset;
  const NOT_PROSE = "a, button, label, legend, summary, select, textarea, code, svg, h1, h2, h3, th, dt, nav, .status, [role=status], [role=alert]";

  const ask = async (address) => {
    const answer = await fetch(address, { headers: { Accept: "application/json" } }).catch(() => null);
    return answer?.ok ? answer.json().catch(() => []) : [];
  };

  function explain(terms) {
    const walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
    const nodes = [];
    while (walker.nextNode()) {
      if (walker.currentNode.data.trim() && !walker.currentNode.parentElement.closest(NOT_PROSE)) nodes.push(walker.currentNode);
    }
    // Longer names go first, so that "loss of shunt" is not taken for "shunt".
    for (const term of terms.sort((one, other) => other.names[0].length - one.names[0].length)) {
      term.names.some((name) => markFirst(nodes, name, term));
    }
  }

  function markFirst(nodes, name, term) {
    const escaped = name.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
    const pattern = new RegExp(`(^|[^\\w-])(${escaped}s?)(?![\\w-])`, name === name.toUpperCase() ? "" : "i");
    const place = nodes.findIndex((node) => pattern.test(node.data));
    if (place < 0) return false;
    const match = pattern.exec(nodes[place].data);
    const word = nodes[place].splitText(match.index + match[1].length);
    nodes.splice(place + 1, 0, word.splitText(match[2].length));
    const span = Object.assign(document.createElement("span"), { className: "term", tabIndex: 0 });
    span.dataset.meaning = `${term.names[0]}: ${term.meaning}`;
    word.replaceWith(span);
    span.append(word);
    for (const type of ["mouseenter", "focus"]) span.addEventListener(type, () => show(span));
    for (const type of ["mouseleave", "blur"]) span.addEventListener(type, (event) => event.relatedTarget === bubble || hide());
    return true;
  }

  const bubble = Object.assign(document.createElement("div"), { className: "meaning", id: "meaning", role: "tooltip" });
  const hide = () => {
    document.querySelector("[aria-describedby=meaning]")?.removeAttribute("aria-describedby");
    bubble.remove();
  };
  bubble.addEventListener("mouseleave", hide);
  document.addEventListener("keydown", (event) => event.key === "Escape" && hide());

  function show(span) {
    hide();
    bubble.textContent = span.dataset.meaning;
    document.querySelector("main").append(bubble);
    span.setAttribute("aria-describedby", bubble.id);
    const word = span.getBoundingClientRect();
    const fitsBelow = word.bottom + bubble.offsetHeight < innerHeight;
    bubble.style.left = `${Math.max(8, Math.min(word.left, innerWidth - bubble.offsetWidth - 8))}px`;
    bubble.style.top = `${fitsBelow ? word.bottom : word.top - bubble.offsetHeight}px`;
  }

  function suggestDuplicates(title) {
    const box = Object.assign(document.createElement("div"), { className: "note", role: "status", hidden: true });
    title.form.append(box);
    let timer;
    title.addEventListener("input", () => {
      clearTimeout(timer);
      timer = setTimeout(async () => {
        const words = title.value.trim();
        const hazards = words ? await ask(`${addresses.similar}?q=${encodeURIComponent(words)}`) : [];
        if (words !== title.value.trim()) return;
        const list = document.createElement("ul");
        for (const hazard of hazards) {
          const link = Object.assign(document.createElement("a"), { href: hazard.url, target: "_blank" });
          link.textContent = `${hazard.title} (${hazard.extract})`;
          list.appendChild(document.createElement("li")).append(link);
        }
        box.replaceChildren("It may already be in the log. If in doubt, report it anyway.", list);
        box.hidden = !hazards.length;
      }, 400);
    });
  }

  ask(addresses.glossary).then(explain);
  const title = location.pathname === addresses.report && document.querySelector("main [name=title]");
  if (title) suggestDuplicates(title);
})();
