// Orders the runs of a new package, and follows one until it is made.
const form = document.getElementById("package-form");
const panel = document.getElementById("making");
const HEADINGS = { queued: "Waiting for its turn", running: "Making the PDF" };
const PAUSE = 700;

if (form) {
  // Issuing cannot be undone, so Enter in a field does not do it.
  form.addEventListener("keydown", (event) => event.key === "Enter" && event.target.matches("input, select") && event.preventDefault());
  form.addEventListener("click", ({ target }) => {
    // The neighbour moves, so that the button keeps the focus.
    const row = target.closest("tr");
    if (target.dataset.move === "up" && row.previousElementSibling) row.after(row.previousElementSibling);
    if (target.dataset.move === "down" && row.nextElementSibling) row.before(row.nextElementSibling);
    if (target.matches("#tick-all button")) for (const box of form.querySelectorAll("[name=runs]:enabled")) box.checked = target.value === "all";
  });
  document.getElementById("tick-all").hidden = false;
}

while (panel) {
  await new Promise((resolve) => setTimeout(resolve, PAUSE));
  try {
    const { open, status, progress } = await (await fetch(panel.dataset.url)).json();
    if (!open) {
      location.reload();
      break;
    }
    Object.assign(document.querySelector(".byline .status"), { className: `status ${status}`, textContent: status });
    panel.querySelector("h2").textContent = HEADINGS[status];
    panel.querySelector("progress").value = progress?.fraction ?? 0;
    panel.querySelector("[role=status]").textContent = progress?.message ?? "";
  } catch {
    panel.querySelector("[role=status]").textContent = "The server does not answer. The package is safe in its queue.";
  }
}
