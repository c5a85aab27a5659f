// Shows only the fields that the chosen setting needs, and names its unit.
addEventListener("DOMContentLoaded", () => {
  const [menu, other, value] = ["name", "new_name", "value"].map((name) => document.getElementById(`id_${name}`));
  function show() {
    const { unit, valueless } = menu.selectedOptions[0].dataset;
    for (const [input, wanted] of [[other, unit === undefined], [value, valueless === undefined]]) {
      const field = input.closest(".field");
      field.hidden = input.disabled = !wanted;
      field.querySelector("label + .muted")?.remove();
      input.required = wanted;
    }
    value.labels[0].textContent = unit ? `New value (${unit})` : "New value";
    value.inputMode = unit ? "decimal" : "text";
  }
  menu.addEventListener("change", show);
  show();
});
