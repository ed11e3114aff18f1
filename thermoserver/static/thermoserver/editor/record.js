// A record: picked from a library, picked and then changed for this run, or typed in.
import { brief } from "./brief.js";
import { changes } from "./changes.js";
import { button, h } from "./dom.js";
import { field } from "./field.js";
import { fold } from "./fold.js";
import { entriesKept, isDraft, isEmpty, isModel, isOwnKey, isVariant, join, variant, withChanges } from "./json.js";
import { askForTheChosenForm, model, shownFields } from "./model.js";
import { labelOf, picker, whereIs } from "./picker.js";
import { saver } from "./saver.js";
import { viewer } from "./scale.js";
import { lower, shapeOf } from "./schema.js";

const DESCRIPTIVE = ["name", "source", "notes"];

const kindOf = (place) => place.shape.object["x-record"];

const referenceIn = (value) => (isVariant(value) ? value.based_on : typeof value === "string" && value ? value : undefined);

const hasRows = ({ shape, editor }) => Object.values(shape.object.properties).some((node) => shapeOf(editor.schema, node).kind === "rows");

/** The library's answer for a record that is picked. */
export function lookUp(place, value = place.value) {
  return referenceIn(value) && place.editor.lookups.record(kindOf(place), referenceIn(value), place.editor.home);
}

export const isChanged = ({ value }) => isVariant(value) && Object.keys(value.set ?? {}).some((path) => !isOwnKey(path));

/** The record as a model whose fields can be changed. None while there is no record, or its figures are on their way. */
export function inside(place) {
  const { value, editor, node } = place;
  const found = lookUp(place);
  if (found?.fields) {
    const write = (fields, how) => place.write(variant(referenceIn(value), changes(editor.schema, node, found.fields, fields)), how);
    return place.as({ value: withChanges(found.fields, value.set ?? {}), original: found.fields, held: [...DESCRIPTIVE, ...found.bulky], write });
  }
  const isBlank = isEmpty(value) && (isModel(node.default) || (place.needed && hasRows(place)));
  const original = isModel(place.original) && place.original.name === value?.name ? place.original : undefined;
  return isModel(value) || isBlank ? place.as({ original }) : undefined;
}

export function nameOf(place, value) {
  if (isDraft(value)) return value.$draft;
  return referenceIn(value) ? (lookUp(place, value)?.name ?? labelOf(referenceIn(value)).replace(/^.*?\//, "")) : (value?.name ?? "");
}

/** `opens` is the key of the fold that holds its figures. */
export function control(place, attributes, { opens = `${place.path}#figures` } = {}) {
  const { value, editor, node } = place;
  const { label } = viewer.routes[kindOf(place)];
  const was = isDraft(value) ? value.$was : value;

  function typeIn(fields, said) {
    Object.assign(editor.view.open, { [opens]: true, [`${place.path}#figures`]: true });
    place.set(fields, { typing: place.path, said: isEmpty(was) ? undefined : said });
    const fresh = place.as({ value: fields });
    const first = shownFields(fresh).find((name) => !DESCRIPTIVE.includes(name));
    editor.focus(fresh.child(first ?? "name").id);
  }
  function offers(words) {
    const earlier = inside(place.as({ value: was }));
    const canCopy = words && !isEmpty(was) && earlier && hasAllFigures(earlier) && !saysWhatItIs(earlier);
    const figures = canCopy && entriesKept(earlier.fields, (name) => isModel(was) || !DESCRIPTIVE.includes(name));
    return [
      { text: words ? `Type in a new ${label} “${words}”` : `Type in a new ${label}`, take: () => typeIn(words ? { name: words } : {}, `Started a new ${label}.`) },
      canCopy && { text: `Keep the figures, and call it “${words}”`, take: () => place.set({ ...figures, name: words }, { typing: place.path }) },
    ].filter(Boolean);
  }
  const placeholder = isModel(value) ? "Typed in" : isModel(node.default) ? `${node.default.name ?? "A usual one"} (default)` : undefined;
  return picker(editor, kindOf(place), { ...attributes, ...(placeholder && { placeholder }), "data-unchosen": isDraft(value) }, {
    text: nameOf(place, value),
    typed: (text) => place.type({ $draft: text, $was: was }),
    chosen: ({ reference, name }) => place.set(reference, { typing: place.path, said: isModel(was) && hasRows(place) ? `Replaced by “${name}”.` : undefined }),
    escape: () => isDraft(value) && place.set(was),
    offers,
  });
}

/** Beside text that has not been chosen: the way back to what was there. */
export function goBack(place) {
  const was = place.value?.$was;
  const restore = () => (place.set(was), place.editor.focus(place.id));
  return !isEmpty(was) && button(nameOf(place, was) ? `Keep “${nameOf(place, was)}”` : "Keep what was there", restore, { class: "link" });
}

const hasAllFigures = (record) => record.held.every((name) => DESCRIPTIVE.includes(name));

/** CO2 under the name R454B would still be CO2. */
const saysWhatItIs = (record) => shownFields(record).some((name) => record.child(name).node["x-identifies"] && record.fields[name]);

/** Turns a changed library record into one that is typed in, with its name at hand, so that it can be saved. */
function copier(place, record) {
  function copy() {
    const fields = { ...entriesKept(record.fields, (name) => !DESCRIPTIVE.includes(name)), name: `${nameOf(place, place.value)}, changed` };
    place.editor.view.open[`${place.path}#figures`] = true;
    place.set(fields, { said: "A copy: name it, and save it." });
    place.editor.focus(place.as({ value: fields }).child("name").id);
  }
  return hasAllFigures(record) && button("Save as new…", copy, { "aria-label": `Save as new: ${lower(place.label)}` });
}

/** A record's rows are always on show. Its other figures are one step away, behind a line that sums them up. */
export function figures(place, { except = [], unfolded = false } = {}) {
  const [found, record] = [lookUp(place), inside(place)];
  if (!record) return referenceIn(place.value) && h("p", { class: "hint origin" }, found ? (found.failure ?? "") : "Loading…");
  askForTheChosenForm(record);
  const tables = shownFields(record).filter((name) => record.child(name).shape.kind === "rows" && !place.node["x-folded"]).map((name) => join(place.path, name));
  const others = shownFields(record).map((name) => join(place.path, name)).filter((path) => !tables.includes(path) && !except.includes(path));
  const { isOpen, toggle } = unfolded ? { isOpen: true } : fold(place.editor, `${place.path}#figures`, others);

  const origin = found ? whereIs(found) : isEmpty(place.value) && place.node.default ? "By default" : "Typed in";
  const reset = () => (place.set(referenceIn(place.value), { said: "The library's figures are back." }), place.editor.focus(place.id));
  const mark = isChanged(place) && [h("span", { class: "status warning" }, "changed here"), button("Reset", reset, { "aria-label": `Reset ${lower(place.label)} to the library's figures` }), copier(place, record)];
  const folded = place.node["x-folded"] && shownFields(record).map((name) => record.child(name)).find(({ shape }) => shape.kind === "rows");
  const summary = folded ? folded.title : [origin, brief(record)].filter(Boolean).join(": ");
  const foot = found ? h("p", { class: "hint" }, `Changes here leave the library as it is. Source: ${found.fields.source || "not given"}`) : saver(place, record);
  return h(
    "div",
    { class: "record" },
    h("div", { class: "origin" }, unfolded ? [h("span", { class: "name" }, place.title), h("span", { class: "hint" }, origin)] : toggle(summary), mark),
    isOpen && h("div", { class: "figures" }, model(record, { except: [...except, ...tables] }), foot),
    shownFields(record).map((name) => record.child(name)).filter(({ path }) => tables.includes(path)).map((child) => field(child)),
  );
}
