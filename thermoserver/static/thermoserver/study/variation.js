// "Vary" beside an input, and the fields that say how.
import { button, h, onFirstClick, select } from "../editor/dom.js";
import { iconButton } from "../editor/icons.js";
import { isEmpty, isModel, merged, same } from "../editor/json.js";
import { quantity } from "../editor/leaves.js";
import { isList, numbers } from "../editor/lists.js";
import { labelOf, picker } from "../editor/picker.js";
import { Place } from "../editor/place.js";
import { problemsOf } from "../editor/problems.js";
import { viewer } from "../editor/scale.js";
import { labelAt, lower, wordsFor } from "../editor/schema.js";
import { leaderOf, leadingMethod, partOf } from "./marks.js";
import { resultChoice, usualResult } from "./results.js";
import { COUNT, SIDES, studySettings } from "./settings.js";

const MODES = { span: "over a range", list: "over a list", seek: "to reach a target", best: "to find the best", normal: "as uncertain: normal", uniform: "as uncertain: uniform", triangular: "as uncertain: triangular" };
const MODES_OF_A_LIST = { some: "each in turn", pick: "to find the best", any: "as uncertain: equally likely" };
/** A further input joins the study that there is: as a number, and as a choice. */
const JOINING = { uncertain: ["normal", "any"], optimise: ["best", "pick"] };
const OPTIONAL = ["search", "mode", "step"];
const USUAL_STEPS = 5;

const optionsOf = ({ shape }) => (shape.kind === "boolean" ? [false, true] : shape.options);

function firstMark(place) {
  const { shape, value, node, editor } = place;
  const [ofNumbers, ofChoices] = JOINING[leadingMethod(editor.doc.marks)] ?? ["span", "some"];
  const now = typeof value === "object" ? undefined : (value ?? node.default ?? undefined);
  if (["quantity", "month"].includes(shape.kind) || (shape.orOne && !(shape.kind === "months" && isList(value)))) return { mode: ofNumbers, from: now, mean: now, peak: now, steps: USUAL_STEPS };
  if (shape.kind === "record") return { mode: ofChoices, list: isEmpty(value) || "$draft" in Object(value) ? [] : [value] };
  return ["choice", "boolean"].includes(shape.kind) && { mode: ofChoices, list: optionsOf(place) };
}

function setMark(editor, path, mark, how, doc = editor.doc) {
  editor.store.change({ ...doc, marks: merged(doc.marks, { [path]: mark }) }, { did: `varying ${lower(labelAt(editor.schema, path))}`, ...how });
}

const stop = (editor, path) => setMark(editor, path, undefined, { did: "the end of a variation", said: `${labelAt(editor.schema, path)} is no longer varied.` });

/** The `toggle` for beside the input, and the `box` for below it. */
export function variation(place) {
  const { editor, path, label } = place;
  const [mark, first] = [editor.doc.marks[path], firstMark(place)];
  if (!first || (!mark && editor.doc.alternatives.length)) return {};
  const begin = () => (setMark(editor, path, first), editor.focus(`in-${encodeURIComponent(partOf(path, first.mode === "normal" ? "sd" : "from"))}`, `${place.id}-variation`));
  const toggle = button("Vary", mark ? () => stop(editor, path) : begin, { class: "vary", "aria-label": `Vary ${lower(label)}`, "aria-pressed": Boolean(mark) });
  if (!mark) return { toggle };

  editor.marksOnShow.add(path);
  const lists = [];
  /** A part of the mark, as an input of its own. */
  function part(name, title, node = {}) {
    const write = (value, how) => setMark(editor, path, merged(mark, { [name]: value }), how);
    const own = new Place({ editor, node: { ...node, title }, path: partOf(path, name), value: mark[name], needed: !OPTIONAL.includes(name) && !(mark.mode in MODES_OF_A_LIST), ownLabel: `${label}, ${lower(title)}`, write });
    const { list, attributes } = problemsOf(own, { named: !["mode", "search"].includes(name) });
    lists.push(list);
    return [own, { ...attributes, "aria-label": title }];
  }
  const build = "steps" in first ? ofNumber : place.shape.kind === "record" ? ofRecord : ofChoice;
  const offered = build === ofNumber ? { ...MODES, ...(mark.mode in MODES_OF_A_LIST && { [mark.mode]: MODES_OF_A_LIST[mark.mode] }) } : MODES_OF_A_LIST;
  const modes = Object.entries(offered).filter(([mode]) => editor.numericResults.length || !["seek", "best", "pick"].includes(mode));
  function choose(mode) {
    const value = usualResult(editor)?.name; // into the document, since what is sent must not depend on the preview
    const settings = JOINING.optimise.includes(mode) ? { value, ...editor.doc.settings } : editor.doc.settings;
    setMark(editor, path, merged({ ...first, value, ...mark }, { mode }), {}, { ...editor.doc, settings });
  }
  const [, modeAttributes] = part("mode", "How to vary");
  const parts = [select(modes, mark.mode, choose, modeAttributes), build(place, mark, part)];
  const end = iconButton("remove", `Stop varying ${lower(label)}`, () => (stop(editor, path), editor.focus(place.id)));
  const box = h("div", { class: "variation", id: `${place.id}-variation`, role: "group", "aria-label": `Variation of ${lower(label)}` }, h("div", { class: "parts" }, h("strong", {}, `Vary ${lower(place.title)}`), parts), end, lists, path === leaderOf(editor.doc.marks) && studySettings(editor));
  return { toggle, box };
}

function ofNumber(place, mark, part) {
  const { editor, path } = place;
  const number = { "x-quantity": place.shape.quantity };
  const results = editor.numericResults;
  const phrase = (...words) => h("span", { class: "phrase" }, ...words);
  const width = { "x-quantity": differenceOf(place.shape.quantity) };
  if (mark.mode === "list" || mark.mode in MODES_OF_A_LIST) return numbers(...part("list", "Values", { type: "array", items: number, "x-months": false }));
  if (mark.mode === "normal") return [phrase("mean", quantity(...part("mean", "Mean", number))), phrase("standard deviation", quantity(...part("sd", "Standard deviation", width)))];
  const range = phrase("from", quantity(...part("from", "From", number), { bare: true }), "to", quantity(...part("to", "To", number)));
  if (mark.mode === "span") return [range, phrase("in", quantity(...part("steps", "Steps", COUNT), { bare: true }), "steps")];
  if (mark.mode === "uniform") return range;
  if (mark.mode === "triangular") return [range, phrase("likeliest", quantity(...part("peak", "Likeliest", number)))];
  const step = () => phrase("in steps of", quantity(...part("step", "Stock size step", width), { fallback: "any" }));
  if (mark.mode === "best") return [range, step()];
  const result = results.find(({ name }) => name === mark.value);
  const aim = (value) => setMark(editor, path, merged(mark, { value, target: undefined }));
  const goal = resultChoice(editor, mark.value, aim, { "aria-label": "Result to reach" });
  const until = phrase("until", goal, "is", result && quantity(...part("target", "Target", { "x-quantity": result.quantity })));
  const sides = [["", "rounded up"], ...SIDES.map(([side, words]) => [side, `so that the result is ${words} that`])];
  const round = (safe) => setMark(editor, path, merged(mark, { safe: safe || undefined }));
  return [range, until, step(), !isEmpty(mark.step) && select(sides, mark.safe ?? "", round, { "aria-label": "Safe side" })];
}

/** A step or a standard deviation of 1 K is 1.8 °F, not 33.8. */
const differenceOf = (kind) => (kind?.ip_offset ? { ...kind, kind: "temperature_difference", unit: "K", ip_offset: 0 } : kind);

function ofChoice(place, mark, part) {
  const [list] = part("list", "Choices");
  const isChosen = (option) => mark.list.some((each) => same(each, option));
  const all = [...optionsOf(place), ...mark.list.filter((each) => !optionsOf(place).includes(each))];
  const box = (option) => h("input", { type: "checkbox", checked: isChosen(option), oninput: () => list.set(all.filter((each) => isChosen(each) !== (each === option))) });
  return all.map((option) => h("label", {}, box(option), isModel(option) ? "My own" : wordsFor(place.shape, option)));
}

function ofRecord(place, mark, part) {
  const { editor, path } = place;
  const kind = place.shape.object["x-record"];
  const [[list], [search, attributes]] = [part("list", "Choices"), part("search", `Add a ${viewer.routes[kind].label}`)];
  const chips = mark.list.map((each, index) => {
    const name = typeof each === "string" ? labelOf(each) : each?.based_on ? `${labelOf(each.based_on)}, changed` : each?.name || "Typed in";
    return h("span", { class: "chip" }, name, iconButton("remove", `Remove ${name}`, onFirstClick(() => (list.set(mark.list.toSpliced(index, 1)), editor.focus(search.id)))));
  });
  const finder = picker(editor, kind, { ...attributes, "aria-required": undefined, "data-unchosen": Boolean(mark.search) }, {
    text: mark.search ?? "",
    typed: (text) => search.type(text || undefined),
    chosen: ({ reference }) => setMark(editor, path, merged(mark, { list: [...new Set([...mark.list, reference])], search: undefined })),
    escape: () => search.set(undefined),
  });
  return [chips, finder];
}

/** Marks whose input has no field on show. They still count, so they can be seen and removed. */
export function otherMarks(editor) {
  return Object.keys(editor.doc.marks).filter((path) => !editor.marksOnShow.has(path)).map((path) => {
    const label = labelAt(editor.schema, path);
    const problems = editor.problems.take((field) => field.startsWith(partOf(path, "")));
    const id = `other-${encodeURIComponent(path)}`;
    editor.problems.placed.push(...problems.map(({ message }) => ({ id, label, message })));
    const end = iconButton("remove", `Stop varying ${lower(label)}`, () => stop(editor, path), { id });
    const list = problems.length > 0 && h("ul", { class: "errorlist", tabindex: -1 }, problems.map(({ message }) => h("li", {}, message)));
    return h("div", { class: "variation", key: id }, h("div", { class: "parts" }, h("strong", {}, label), "is varied too, but has no field in the form as it now stands."), end, list, path === leaderOf(editor.doc.marks) && studySettings(editor));
  });
}
