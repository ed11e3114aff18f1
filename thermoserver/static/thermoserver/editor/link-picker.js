// "Link" beside an input, the list of runs whose figures fit it, and the line that says where they come from.
import { button, h, onFirstClick } from "./dom.js";
import { iconButton } from "./icons.js";
import { isLink, merged } from "./json.js";
import { quantity } from "./leaves.js";
import { FACTOR, sourceOf } from "./linked.js";
import { Place } from "./place.js";
import { lower } from "./schema.js";

const TAKES_FIGURES = ["quantity", "numbers", "months"];
/** By a list's id, what it showed last. That stays until the answer to the next letter arrives. */
const shownLast = new Map();

/** The `toggle` for beside the input, and the `box` for below it. */
export function linking(place) {
  const { editor, shape, value, label, id } = place;
  if (!(TAKES_FIGURES.includes(shape.kind) || shape.orOne || isLink(value))) return {};
  const key = `${place.path}#link`;
  const isOpen = Boolean(editor.view.open[key]);
  function show(open) {
    editor.view.open[key] = open;
    editor.lookups.renew({ records: open });
    editor.draw();
    editor.focus(open ? `${id}-runs` : id, `${id}-link`);
  }
  const toggle = button("Link", () => show(!isOpen), { class: "take", id: `${id}-link`, title: "Take it from another run", "aria-label": `Link ${lower(label)} to a run`, "aria-expanded": isOpen });
  return { toggle, box: isOpen ? list(place, key, () => show(false)) : isLink(value) && origin(place, () => show(true)) };
}

function list(place, key, close) {
  const { editor, id, label } = place;
  const typed = editor.view.own[key] ?? "";
  const answer = editor.lookups.results(editor.resultsAt, { input: place.path, q: typed.trim() });
  if (answer) shownLast.set(id, answer);
  const { runs = [], more, failure } = shownLast.get(id) ?? {};

  function choose(run, { names }) {
    place.set(merged({ from_run: run.id, ...names }, { times: isLink(place.value) ? place.value.times : undefined }));
    close();
    ignoreSecondClick();
  }
  const option = (run, figure) => button([figure.label, " ", h("span", { class: "hint" }, figure.text)], onFirstClick(() => choose(run, figure)), { class: "button small" });
  const items = runs.map((run) => h("div", { key: run.id, role: "group", "aria-label": run.name }, h("div", {}, h("strong", {}, run.name), " ", h("span", { class: "hint" }, run.details)), h("div", { class: "parts" }, run.figures.map((figure) => option(run, figure)))));
  const none = typed.trim() ? "No finished run that matches has a figure of this kind." : "No finished run that you can see has a figure of this kind.";
  const remark = failure ?? (!answer ? "Looking…" : more ? "These are the latest. Type to find others." : !runs.length && none);
  const oninput = ({ target }) => ((editor.view.own[key] = target.value), editor.draw());
  const search = h("input", { type: "search", id: `${id}-runs`, autocomplete: "off", placeholder: "Title, project or calculator", "aria-label": "Find a run", value: typed, oninput });
  return h(
    "div",
    { class: "link-box", key: `${id}-list`, role: "group", "aria-label": `Runs for ${lower(label)}`, onkeydown: ({ key: pressed }) => pressed === "Escape" && close() },
    h("div", { class: "parts" }, h("strong", {}, `Take ${lower(place.title)} from a run`), search),
    iconButton("remove", "Close the list of runs", close),
    items.length > 0 && h("div", { class: "runs" }, items),
    h("p", { class: "hint", role: "status" }, remark),
  );
}

/** The list closes under the pointer, and a double click must not press what takes its place. */
function ignoreSecondClick() {
  addEventListener("click", (event) => event.detail > 1 && (event.stopPropagation(), event.preventDefault()), { capture: true, once: true });
}

function origin(place, change) {
  const { editor, value, path, id, label } = place;
  const source = sourceOf(place);
  const write = (times, how) => place.write(merged(value, { times }), how);
  const times = new Place({ editor, node: { "x-quantity": FACTOR, default: 1 }, path: `${path}.times`, value: value.times, ownLabel: `${label}, times`, write });
  const from = source?.name ? [source.label, " of ", h("a", { href: source.address, target: "_blank" }, source.name)] : source ? "A run that does not give this" : "…";
  const doubt = source?.doubt && h("span", { class: "status stale" }, source.doubt);
  const caution = Boolean(source?.caution) && h("p", { class: "notice warning", role: "status" }, source.caution);
  const factor = h("span", { class: "phrase" }, "times", quantity(times, { id: times.id, "aria-label": times.label }, { bare: true }));
  const other = button("Change", change, { "aria-label": `Change the source of ${lower(label)}` });
  return h("div", { class: "link-box", key: `${id}-origin`, role: "group", "aria-label": `Source of ${lower(label)}` }, h("div", { class: "parts" }, h("span", {}, from), doubt, factor, other), caution);
}
