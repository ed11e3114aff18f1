// Follows an unfinished run until it has a result, and copies snippets.
import { refresh } from "./progress-panel.js";
import "./run-picker.js";

const panel = document.getElementById("progress");
const QUIET = 1500;
let lastTyped = -Infinity;
addEventListener("input", () => (lastTyped = performance.now()));

/** Not in the middle of a word, nor of a form's sending. The forms keep what was typed. */
function showResult() {
  if (performance.now() - lastTyped < QUIET) setTimeout(showResult, 200);
  else location.reload();
}
addEventListener("submit", () => (lastTyped = performance.now() + 10 * QUIET));

async function follow(pause) {
  if (!(await refresh(panel, { noun: "run", doing: "Calculating" }))) return showResult();
  setTimeout(follow, pause, Math.min(pause * 1.3, 1500));
}

if (panel) follow(100);

const titleMenu = document.querySelector(".menu.editor"); // a viewer has none
const toTitle = () => titleMenu.open && !titleMenu.querySelector("form:focus-within") && titleMenu.querySelector("[name=title]").focus();
titleMenu?.querySelector("summary").addEventListener("click", () => setTimeout(toTitle));

for (const snippet of document.querySelectorAll(".snippet")) {
  const [button, text] = [snippet.querySelector("button"), snippet.querySelector("pre")];
  button.addEventListener("click", async () => {
    getSelection().selectAllChildren(text);
    try {
      await navigator.clipboard.writeText(text.textContent);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Selected: press Ctrl+C"; // browsers keep the clipboard from pages without TLS
    }
  });
}
