// Lists of single values. The document holds a typed or pasted list as its text, which the server's number reader reads.
import { button, h } from "./dom.js";
import { isDraft, isEmpty, isLink, same } from "./json.js";
import { quantity } from "./leaves.js";
import { linked } from "./linked.js";
import { problemsOf } from "./problems.js";
import { MONTHS, lower, wordsFor } from "./schema.js";

const SEVERAL = /[\n\t;]|,\s|\d\s+[-−+]?\d|,.*,/;
const GROUPED = /^[-−+]?\d{1,3}([ \u00a0\u202f]\d{3}){1,2}([.,]\d+)?$/; // one number, as these pages write it
const GAP = "–";
const LONG_TEXT = 2000;
const MOST_ON_ONE_LINE = 6;
const texts = new WeakMap();

export function draftOf(place, text) {
  const { quantity: kind, orOne, gaps } = place.shape;
  return text.trim() ? { $draft: text, $list: { quantity: kind, unit: place.scale.unit, months: place.shape.kind === "months", or_one: orOne, gaps } } : undefined;
}

/** The items, as far as they are known. */
function itemsOf({ value, editor }) {
  return isDraft(value) ? editor.lookups.numbers(value)?.numbers : isEmpty(value) ? undefined : [value].flat();
}

function spelled(items, scale) {
  if (!Array.isArray(items)) return scale.show(items);
  if (!texts.has(items)) texts.set(items, items.map((item) => scale.show(item) || GAP).join("; "));
  return texts.get(items);
}

/** With `orOne`, a single number stands for itself rather than for a list. */
export function numbers(place, attributes) {
  const { value, scale, shape } = place;
  if (isLink(value)) return linked(place, attributes);
  const items = itemsOf(place);
  // Text from before a change of units is converted if it can be read, and else keeps its unit.
  const isAsTyped = isDraft(value) && (value.$list.unit === scale.unit || !items);
  const unit = isAsTyped ? value.$list.unit : scale.unit;
  const read = (text) => {
    if (unit !== scale.unit && text.trim()) return { ...value, $draft: text };
    return shape.orOne && shape.kind !== "months" && !SEVERAL.test(text.trim()) ? scale.read(text) : draftOf(place, text);
  };
  const shown = isAsTyped ? value.$draft : spelled(isDraft(value) ? items : value, scale);
  const area = h("textarea", {
    class: shape.orOne && shape.kind !== "months" && !SEVERAL.test(shown) ? "list single" : "list",
    rows: items?.length > MOST_ON_ONE_LINE || shown.includes("\n") ? 3 : 1,
    spellcheck: "false",
    title: "Paste a column or a row from a spreadsheet, or separate the values with semicolons.",
    value: shown,
    placeholder: spelled(place.node.default, scale) || undefined,
    denotes: (text) => same(read(text), value),
    oninput: ({ target }) => place.type(read(target.value)),
    onpaste: pasteAtOnce,
    ...attributes,
  });
  const beside = h("span", { class: "unit" }, unit, items?.length > 1 && h("span", { class: "hint range" }, extent(items, scale)));
  return h("span", { class: "entry" }, area, beside, readings(place));
}

/** A browser pastes line by line, which for a year of hours takes seconds. */
function pasteAtOnce(event) {
  const { target } = event;
  const text = event.clipboardData.getData("text/plain");
  if (text.length + target.value.length < LONG_TEXT) return;
  event.preventDefault();
  target.setRangeText(text, target.selectionStart, target.selectionEnd, "end");
  target.dispatchEvent(new InputEvent("input", { bubbles: true }));
}

/** Where nothing in a list tells whether "2,400" is 2400 or 2.4, its user does. */
function readings(place) {
  const { value, editor } = place;
  const offered = Object.entries((isDraft(value) && editor.lookups.numbers(value)?.readings) || {});
  const choose = (mark) => (place.set({ ...value, $list: { ...value.$list, decimal_mark: mark } }), editor.focus(`${place.id}-text`, place.id));
  return offered.length > 0 && h("span", { class: "readings" }, offered.map(([mark, example]) => button(`Read as ${example}`, () => choose(mark), { class: "button small" })));
}

/** Shows how the text was read. */
function extent(items, scale) {
  const known = items.filter((item) => item !== null).map((item) => scale.number(item));
  const count = known.length < items.length ? `${known.length} of ${items.length} values` : `${items.length} values`;
  if (!known.length || known.includes(undefined)) return count;
  const [least, most] = [Math.min, Math.max].map((pick) => scale.rounded(known.reduce((one, other) => pick(one, other))));
  return `${count}, ${least} to ${most}`;
}

export function words(place, attributes) {
  const read = (text) => (text.trim() ? text.split(/[;\n]/).map((word) => word.trim()).filter(Boolean) : undefined);
  const oninput = ({ target }) => place.type(read(target.value));
  const [value, placeholder] = [place.value, place.node.default].map((items) => (items ?? []).join("; "));
  return h("textarea", { class: "list", rows: 1, value, placeholder, denotes: (text) => same(read(text), place.value), oninput, ...attributes });
}

export const someMonths = (place, attributes) => ticks(place, attributes, MONTHS.map((name, index) => [index + 1, name, name.slice(0, 3)]));

export const someChoices = (place, attributes) => ticks(place, attributes, place.shape.options.map((option) => [option, wordsFor(place.shape, option)]));

/** Each of the `options` is a value, its name, and perhaps a shorter one. */
function ticks(place, { id }, options) {
  const chosen = place.value ?? place.node.default ?? [];
  const boxes = options.map(([option, name, short = name]) => {
    const toggled = options.map(([each]) => each).filter((each) => chosen.includes(each) !== (each === option));
    const oninput = () => place.set(toggled.length || place.node.default?.length ? toggled : undefined);
    return h("label", {}, h("input", { type: "checkbox", "aria-label": name, checked: chosen.includes(option), oninput }), short);
  });
  return h("span", { class: "ticks", id, role: "group", "aria-labelledby": `${id}-name` }, boxes);
}

export function partPlaces(place) {
  const items = place.value ?? place.node.default ?? place.shape.parts.map(() => null);
  return place.shape.parts.map((part, index) => place.item(items, index, part, String(index)));
}

/** A few numbers side by side. The first one's field stands for them all, and has their problems below it. */
export function parts(place, attributes, { bare = false } = {}) {
  const { editor, node } = place;
  const cells = partPlaces(place);
  const faulty = cells.filter(({ path }) => editor.hasProblemsWithin(path));
  const inputs = cells.map((cell, index) => {
    const { unit } = cell.scale;
    const isWrong = attributes["aria-invalid"] && (!faulty.length || faulty.includes(cell));
    const own = { id: index ? cell.id : attributes.id, "aria-label": unit ? `${cell.label} (${unit})` : cell.label, "aria-invalid": isWrong, placeholder: node["x-parts"] && lower(cell.title) };
    return quantity(cell, { ...attributes, ...own }, { bare: unit === (cells[index + 1]?.scale.unit ?? (bare && place.scale.unit)) });
  });
  return h("span", { class: "entry side-by-side" }, inputs);
}

/** Whether `value` is a list, or text that is meant as one. */
export const isList = (value) => Array.isArray(value) || isDraft(value);

/** Where one value may stand for all twelve months: that value, and the way to the twelve and back. */
export function oneOrTwelve(place, attributes) {
  const { editor, node, value, id } = place;
  const now = isEmpty(value) ? node.default : value;
  const key = `${place.path}#other`;
  function flip() {
    const { own } = editor.view;
    const usual = isList(now) ? (isList(node.default) ? node.default[0] : undefined) : MONTHS.map(() => now ?? null);
    const other = own[key]?.left !== undefined && same(own[key].given, now) ? own[key].left : usual;
    own[key] = { left: now, given: other ?? node.default };
    place.set(other, isList(now) ? { said: "One value now stands for all months." } : {});
    editor.focus(isList(now) ? id : `in-${encodeURIComponent(`${place.path}.0`)}`);
  }
  const words = isList(now) ? "One value for all months" : "By month";
  const flipper = button(words, flip, { "aria-label": `${words}: ${lower(place.label)}`, ...(isList(now) && { id }) });
  return [!isList(now) && quantity(place, { ...attributes, onpaste: (event) => pasteList(place, event) }), flipper];
}

function pasteList(place, event) {
  const text = event.clipboardData.getData("text/plain");
  if (!SEVERAL.test(text.trim()) || GROUPED.test(text.trim())) return;
  event.preventDefault();
  place.set(draftOf(place, text));
  if (!event.target.isConnected) place.editor.focus(place.id);
}

/** Twelve cells and their total. A list that cannot be read stays below them as text, to be put right. */
export function months(place) {
  const { editor, value, scale, path } = place;
  if (place.shape.orOne && !isList(isEmpty(value) ? place.node.default : value)) return undefined;
  const items = itemsOf(place) ?? (isDraft(value) ? undefined : place.node.default) ?? MONTHS.map(() => null);
  const cells = MONTHS.map((name, index) => {
    const cell = place.item(items, index, place.shape.array.items, name);
    const { list, attributes } = problemsOf(cell, { named: true });
    const input = quantity(cell, { ...attributes, "aria-label": `${place.title}, ${name}`, onpaste: (event) => pasteList(place, event) }, { bare: true });
    return { list, node: h("label", {}, h("span", { "aria-hidden": true }, name.slice(0, 3)), input) };
  });

  const key = `${path}#text`;
  if (isDraft(value) && editor.lookups.numbers(value) && !itemsOf(place)) editor.view.open[key] = true;
  const isOpen = Boolean(editor.view.open[key]);
  const flip = () => ((editor.view.open[key] = !isOpen), editor.draw(), editor.focus(`${place.id}-text`));
  const wrong = editor.problems.within(path) && isDraft(value);
  const text = isOpen && numbers(place, { id: `${place.id}-text`, "aria-label": `${place.title}, as a list`, "aria-invalid": wrong, "aria-describedby": wrong ? `${place.id}-errors` : undefined });
  const foot = h("div", { class: "months-foot" }, summary(place, items, scale), button("Paste a list", flip, { "aria-expanded": isOpen }));
  return h("div", { class: "months" }, h("div", { class: "cells" }, cells.map(({ node }) => node)), foot, text, cells.map(({ list }) => list));
}

function summary({ shape }, items, scale) {
  const isTotal = (shape.array["x-months"] ?? (/energy/.test(shape.quantity.kind) ? "total" : "mean")) === "total";
  const total = items.reduce((sum, item) => sum + scale.number(item), 0);
  const figure = Number.isNaN(total) ? "–" : scale.rounded(isTotal ? total : total / items.length);
  return h("span", { class: "sum" }, isTotal ? "Total " : "Mean ", h("strong", {}, figure), " ", h("span", { class: "unit" }, scale.unit));
}
