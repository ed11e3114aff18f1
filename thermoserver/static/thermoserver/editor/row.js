// One row of a table: its cells on one line, and its other fields one step away.
import { brief } from "./brief.js";
import { reach } from "./columns.js";
import { classes, h } from "./dom.js";
import { widgetOf } from "./field.js";
import { fold } from "./fold.js";
import { isEmpty, isModel, isWithin, same } from "./json.js";
import { ownModel } from "./leaves.js";
import { askForTheChosenForm, model, shownFields } from "./model.js";
import { problemsOf } from "./problems.js";
import { figures, inside, isChanged, lookUp } from "./record.js";
import { lower } from "./schema.js";

const MOST_TAGS = 2;

export function line(row, columns, { width, hasSwatches, isSpacer, tools, handle, events }) {
  const { editor, id, label } = row;
  const isPlain = row.shape.kind === "model" && isModel(row.value);
  if (isPlain) askForTheChosenForm(row);
  const cells = isPlain || row.shape.kind !== "model" ? columns.map((column) => ({ column, place: column.inputs.map((path) => reach(row, path)).find(Boolean) })) : [{ column: {}, place: row }];
  const places = cells.map(({ place }) => place).filter(Boolean);
  const except = places.map(({ path }) => path);

  const holders = places.map((place) => (place.shape.kind === "record" ? inside(place) : ownModel(place))).filter(Boolean);
  holders.forEach(askForTheChosenForm);
  const folded = [...(isPlain ? [row] : []), ...holders].flatMap((each) => shownFields(each).map((name) => each.child(name))).filter(({ path }) => !except.includes(path));
  const opens = `${row.path}#details`;
  const { unfolded } = row.parent.node["x-rows"] ?? {};
  const isNew = unfolded || holders.some(({ shape, fields }) => shape.kind === "choice" && !Object.keys(fields).length);
  const { isOpen, toggle } = fold(editor, opens, folded.map(({ path }) => path).filter((path) => !except.some((each) => isWithin(each, path))), isNew);
  const details = isOpen && h("div", { class: "details" }, isPlain && model(row, { except, flat: true }), places.map((place) => contents(place, except)));

  // The innermost take their problems first.
  for (const cell of cells.filter(({ place }) => place).sort((one, other) => other.place.path.length - one.place.path.length)) {
    Object.assign(cell, problemsOf(cell.place, { named: cell.place !== row, extra: widgetOf(cell.place).extra?.(cell.place) }), editor.variation?.(cell.place), { link: editor.linking?.(cell.place) });
  }
  const results = editor.resultsOf(row.parent.path, row);
  const drawn = Array.from({ length: width }, (_, index) => {
    const { column, place, toggle: vary, box, link } = cells[index] ?? {};
    const content = place ? control(cells[index], row, opens) : index === 0 ? h("span", { class: "kind" }, kindOf(row)) : column && result(column, results);
    const props = { class: classes(`cell of-${place?.shape.kind ?? column?.kind}`, { varied: box }), key: index, "data-column": index };
    return h("div", props, content, index === 0 && tags(row, places, unfolded && isOpen ? [] : folded), vary, link?.toggle);
  });
  const usual = row.parent.node["x-rows"]?.swatch;
  const texture = results?.texture ?? [...places.map((place) => place.shape.kind === "record" && lookUp(place)?.texture), usual !== true && usual].find(Boolean);
  const number = h("span", { class: "ordinal", "aria-hidden": true, ...handle }, h("span", {}, !isSpacer && String(row.index + 1)), hasSwatches && h("span", { class: "swatch", "data-texture": texture }));
  const more = (folded.length > 0 || row.shape.object?.["x-forms"]) && toggle("", { class: "icon-button fold", id: `${id}-details`, title: "Details", "aria-label": `Details of ${lower(label)}` });
  return h(
    "div",
    { class: classes("row", { spacer: isSpacer, open: isOpen }), id: `${id}-row`, role: "group", "aria-label": label, ...events },
    h("div", { class: "cells" }, number, drawn, h("span", { class: "row-tools" }, more, tools)),
    cells.map(({ list }) => list),
    !places.includes(row) && problemsOf(row.as({ needed: false })).list,
    cells.map(({ box, link }) => [link?.box, box]),
    details,
  );
}

function control({ column, place, attributes }, row, opens) {
  const { control: widget } = widgetOf(place);
  const fallback = (column.fallback && reach(row, column.fallback)?.value) ?? place.node.default;
  const unit = ["quantity", "parts"].includes(place.shape.kind) && place.scale.unit;
  const name = unit ? `${place.label} (${unit})` : place.label;
  return widget?.(place, { ...attributes, "aria-label": name, title: place.node.description }, { bare: unit === column.unit, fallback, opens });
}

function contents(place, except) {
  if (place.shape.kind === "record") return figures(place, { except, unfolded: true });
  return ownModel(place) && model(ownModel(place), { except });
}

const kindOf = (row) => row.shape.object?.["x-forms"]?.[row.formIndex()].label ?? "";

function result({ result: name, heading }, results) {
  const text = results?.cells[name];
  return text && h("span", { class: classes("result", { outdated: !results.isCurrent }) }, h("span", { class: "visually-hidden" }, `${heading} `), text);
}

/** What the line would otherwise hide: a record that was changed, and the row's other fields that are set. */
function tags(row, places, folded) {
  const changed = places.filter((place) => place.shape.kind === "record" && isChanged(place) && inside(place));
  const own = places.map(ownModel).filter(Boolean);
  const set = folded.filter(({ parent, value, node }) => parent === row && !isEmpty(value) && value !== false && !same(value, node.default));
  const words = set.map(({ title, value, shape }) => (shape.kind === "text" ? value : title));
  return [
    changed.map((place) => h("span", { class: "status warning", title: brief(inside(place), 0) }, "changed")),
    own.map((place) => brief(place, 4) && tag(brief(place, 4))),
    words.length > MOST_TAGS ? tag(`${words.length} details`, words.join(", ")) : words.map((word) => tag(word)),
  ];
}

/** A click does what the row's own button for its details does, which also serves the keyboard. */
const tag = (text, title) => h("span", { class: "tag", title, onclick: ({ target }) => target.closest(".cells").querySelector(".row-tools .fold")?.click() }, text);
