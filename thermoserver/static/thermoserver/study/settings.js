// What holds for a whole study of uncertain or optimised inputs: its samples, or its aim and limits.
import { button, h, onFirstClick, select } from "../editor/dom.js";
import { iconButton } from "../editor/icons.js";
import { isEmpty, merged } from "../editor/json.js";
import { quantity } from "../editor/leaves.js";
import { Place } from "../editor/place.js";
import { problemsOf } from "../editor/problems.js";
import { labelAt } from "../editor/schema.js";
import { SETTINGS, leadingMethod, partOf } from "./marks.js";
import { leading, resultChoice, usualLimit } from "./results.js";

export const COUNT = { "x-quantity": { kind: "count", unit: "", ip_unit: "" } };
export const SIDES = [["at_least", "at least"], ["at_most", "at most"]];
const AIMS = [["minimise", "lowest"], ["maximise", "highest"]];
const USUAL_SAMPLES = 512;

/** They stand with the first input that is varied. */
export function studySettings(editor) {
  const [title, build] = { uncertain: ["Uncertainty", ofUncertain], optimise: ["Optimisation", ofOptimise] }[leadingMethod(editor.doc.marks)] ?? [];
  if (!build) return false;
  const [settings, lists] = [editor.doc.settings ?? {}, []];
  const change = (changed, how) => editor.store.change({ ...editor.doc, settings: merged(editor.doc.settings ?? {}, changed) }, { did: "the change of the study", ...how });
  function part(name, label, node, own = {}) {
    const write = (value, how) => change({ [name]: value }, how);
    const place = new Place({ editor, node: { ...node, title: label }, path: partOf(SETTINGS, name), value: settings[name], ownLabel: label, write, ...own });
    const { list, attributes } = problemsOf(place, { named: name !== "whole" });
    lists.push(list);
    return [place, { ...attributes, "aria-label": label }];
  }
  const tools = {
    change,
    part,
    count: (name, label, fallback) => h("span", { class: "phrase" }, label, quantity(...part(name, label, COUNT), { bare: true, fallback })),
    tick: (name, label) => h("label", {}, h("input", { type: "checkbox", checked: Boolean(settings[name]), oninput: ({ target }) => change({ [name]: target.checked || undefined }) }), label),
  };
  const lines = build(editor, settings, tools).map((parts, index) => h("div", { class: "parts" }, !index && h("strong", {}, title), parts));
  const [whole] = part("whole", title, {});
  return h("div", { class: "settings", id: whole.id, key: "study-settings", role: "group", "aria-label": title }, lines, lists);
}

function ofUncertain(editor, { samples = USUAL_SAMPLES, sensitivity }, { count, tick }) {
  const cases = samples * (sensitivity ? Object.keys(editor.doc.marks).length + 2 : 1);
  return [[count("samples", "Samples", USUAL_SAMPLES), count("seed", "Seed", 0), tick("sensitivity", "Rank the inputs by their effect"), cases > 0 && h("span", { class: "hint" }, `${cases} cases`)]];
}

function ofOptimise(editor, settings, { change, part, count, tick }) {
  const results = editor.numericResults;
  const { aim = "minimise", value = leading(results)?.name, limits = [] } = settings;
  const optimised = Object.keys(editor.doc.marks).filter((path) => editor.doc.marks[path].mode === "best");
  const inputs = optimised.map((path) => [path, labelAt(editor.schema, path)]);
  if (!optimised.includes(value) && !results.some(({ name }) => name === value)) inputs.push([value, "Choose…"]);
  /** A limit that still stands as it was offered follows the aim. */
  function aimAt(chosen) {
    const follows = (limit, index) => isEmpty(limit.bound) && limit.value === usualLimit(editor, value, limits.slice(0, index)).name;
    const followed = (earlier, limit, index) => [...earlier, follows(limit, index) ? { ...limit, value: usualLimit(editor, chosen, earlier).name } : limit];
    change({ value: chosen, limits: limits.reduce(followed, []) });
  }
  const goal = h("span", { class: "phrase" }, "Find the", select(AIMS, aim, (chosen) => change({ aim: chosen }), { "aria-label": "Aim" }), resultChoice(editor, value, aimAt, { "aria-label": "Result to optimise" }, inputs));
  const lines = limits.map((limit, index) => {
    const [label, result] = [`Limit ${index + 1}`, results.find(({ name }) => name === limit.value)];
    const set = (changed, how) => change({ limits: limits.with(index, merged(limit, changed)) }, how);
    const bound = part(`limit${index}`, label, result ? { "x-quantity": result.quantity } : COUNT, { value: limit.bound, needed: true, write: (typed, how) => set({ bound: typed }, how) });
    const remove = onFirstClick(() => (change({ limits: limits.toSpliced(index, 1) }), editor.focus("add-limit")));
    return [
      index ? "and" : "with",
      resultChoice(editor, limit.value, (chosen) => set({ value: chosen, bound: undefined }), { "aria-label": `${label}, result`, id: `limit-${index}-result` }),
      select(SIDES, limit.side, (side) => set({ side }), { "aria-label": `${label}, side` }),
      quantity(...bound),
      iconButton("remove", `Remove limit ${index + 1}`, remove),
    ];
  });
  const add = () => {
    change({ limits: [...limits, { value: usualLimit(editor, value, limits).name, side: "at_most" }] });
    editor.focus(`limit-${limits.length}-result`);
  };
  return [[goal], ...lines, [button("Add a limit", onFirstClick(add), { id: "add-limit" }), tick("avoid_warnings", "Avoid cases with a warning"), count("most_cases", "Most cases"), count("seed", "Seed", 0)]];
}
