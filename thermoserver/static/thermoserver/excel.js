// The part of an Export menu that gives an address for Excel: it follows the choice, and is copied.
for (const box of document.querySelectorAll(".excel")) {
  const [choice, address, copy] = ["select", "input", "button"].map((tag) => box.querySelector(tag));
  const resting = copy.textContent;
  choice?.addEventListener("input", () => {
    address.value = box.querySelector("[data-format=csv]").href = choice.value;
    box.querySelector("[data-format=xlsx]").href = choice.selectedOptions[0].dataset.xlsx;
    copy.textContent = resting;
  });
  box.closest("details").addEventListener("toggle", () => (copy.textContent = resting));
  address.addEventListener("focus", () => address.select());
  copy.addEventListener("click", async (event) => {
    event.stopPropagation(); // the menu stays open, to show that it was done
    try {
      await navigator.clipboard.writeText(address.value);
      copy.textContent = "Copied";
    } catch {
      address.focus(); // browsers keep the clipboard from pages without TLS
      copy.textContent = "Press Ctrl+C";
    }
  });
}
