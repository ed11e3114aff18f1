// The panel that shows how far an unfinished run or package has come.

/** Asks the server and shows its answer. Resolves to false once the work has ended. */
export async function refresh(panel, { noun, doing }) {
  const message = panel.querySelector("[role=status]");
  try {
    const { open, status, progress } = await (await fetch(panel.dataset.url)).json();
    if (!open) return false;
    Object.assign(document.querySelector(".byline .status"), { className: `status ${status}`, textContent: status });
    panel.querySelector("h2").textContent = status === "queued" ? "Waiting for its turn" : doing;
    panel.querySelector("progress").value = progress?.fraction ?? 0;
    message.textContent = progress?.message ?? "";
  } catch {
    message.textContent = `The server does not answer. The ${noun} is safe in its queue.`;
  }
  return true;
}
