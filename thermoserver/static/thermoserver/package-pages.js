// Orders the runs of a new package, and follows one until it is made.
import { refresh } from "./progress-panel.js";

const form = document.getElementById("package-form");
const panel = document.getElementById("making");
const PAUSE = 700;

if (form) {
  // Issuing cannot be undone, so Enter in a field does not do it.
  form.addEventListener("keydown", (event) => event.key === "Enter" && event.target.matches("input, select") && event.preventDefault());
  form.addEventListener("click", ({ target }) => {
    // The neighbour moves, so that the button keeps the focus.
    const row = target.closest("tr");
    if (target.dataset.move === "up" && row.previousElementSibling) row.after(row.previousElementSibling);
    if (target.dataset.move === "down" && row.nextElementSibling) row.before(row.nextElementSibling);
    const { reason } = target.dataset;
    const typed = form.elements.reason;
    if (reason && !typed.value.includes(reason)) typed.value = `${typed.value.trimEnd()}\n${reason}`.trimStart();
    if (target.matches("#tick-all button")) for (const box of form.querySelectorAll("[name=runs]:enabled")) box.checked = target.value === "all";
  });
  document.getElementById("tick-all").hidden = false;
}

if (panel) {
  do await new Promise((resolve) => setTimeout(resolve, PAUSE));
  while (await refresh(panel, { noun: "package", doing: "Making the PDF" }));
  location.reload();
}
