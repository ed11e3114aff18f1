// A list of like rows as a table, one line for each.
import { columnsOf } from "./columns.js";
import { button, classes, h, onFirstClick } from "./dom.js";
import { icon, iconButton } from "./icons.js";
import { isEmpty, isModel, join } from "./json.js";
import { quantity } from "./leaves.js";
import { problemsOf } from "./problems.js";
import { line } from "./row.js";
import { RowEdits } from "./row-edits.js";
import { pasteIntoRows } from "./row-paste.js";
import { lower, shapeOf } from "./schema.js";

const WIDTHS = { record: "minmax(9rem, 3fr)", text: "minmax(7rem, 2fr)", choice: "minmax(7rem, 1.5fr)", name: "minmax(7rem, 3.5fr)", month: "8rem", boolean: "4rem", quantity: "minmax(4.5rem, 6rem)", parts: "minmax(8rem, 10rem)" };
const NARROW = { ...WIDTHS, quantity: "minmax(3.5rem, 4.75rem)" }; // leaves room for names beside many numbers
const MOST_WIDE_COLUMNS = 5;
let dragged;

export function rows(place) {
  const { editor } = place;
  const between = place.node["x-rows"]?.between && place.parent.child(place.node["x-rows"].between);
  const spacer = between && (Array.isArray(between.value) || isEmpty(between.value)) ? between : undefined;
  const edits = new RowEdits(place, spacer);
  const [columns, spacerColumns] = [columnsOf(place), spacer ? columnsOf(spacer) : []];
  const all = Object.assign([...spacerColumns], columns);
  const hasSwatches = Boolean(place.node["x-rows"]?.swatch);

  const lines = [];
  for (let index = 0; index < Math.max(edits.rows.length, edits.spacers.length); index++) {
    if (index < edits.rows.length) {
      const row = rowOf(place, edits.rows, index);
      lines.push(line(row, columns, { width: all.length, hasSwatches, ...handling(row, edits, index) }));
    }
    if (index < edits.spacers.length) lines.push(line(rowOf(spacer, edits.spacers, index), spacerColumns, { width: all.length, hasSwatches, isSpacer: true }));
  }
  const headings = all.map((column, index) => {
    const words = [...new Set([columns[index], edits.spacers.length && spacerColumns[index]].map((each) => each?.heading).filter(Boolean))];
    const unit = column.unit ?? editor.resultsOf(place.path)?.columns[column.result]?.unit;
    return h("span", { class: `heading of-${column.kind}` }, words.map((word, at) => (at ? lower(word) : word)).join(" or "), " ", h("span", { class: "unit" }, unit));
  });
  const isCrowded = all.length > MOST_WIDE_COLUMNS || ["name", "record"].every((wide) => all.some(({ kind }) => kind === wide));
  const widths = isCrowded ? NARROW : WIDTHS;
  const variables = { "--columns": all.map(({ kind }) => widths[kind] ?? widths.text).join(" "), "--later-columns": all.length - 1 };
  const head = h("div", { class: "rows-head", "aria-hidden": true }, h("span"), headings, h("span"));
  const onpaste = (event) => pasteIntoRows(event, place, edits, columns, rowOf);
  const table = lines.length > 0 && h("div", { class: classes("rows", { swatched: hasSwatches, crowded: isCrowded }), variables, onkeydown: goDown, onpaste }, head, lines);
  return [table, h("div", { class: "adders" }, adders(place, edits), spacer && spacing(edits)), spacer && problemsOf(spacer, { named: true }).list];
}

/** Where one number may stand for the whole table: that number, and the way to the table and back. */
export function oneOrRows(place, attributes) {
  const { editor, value, id } = place;
  const [isTable, key] = [Array.isArray(value), `${place.path}#other`];
  function flip() {
    const kept = editor.view.own[key];
    editor.view.own[key] = value;
    place.set(Array.isArray(kept) !== isTable ? kept : isTable ? undefined : Array.from({ length: place.node["x-rows"]?.to_begin ?? 1 }, () => ({})));
    editor.focus(isTable ? id : `in-${encodeURIComponent(`${place.path}.0`)}-row`);
  }
  const words = isTable ? "One value" : "As a table";
  return [!isTable && quantity(place, attributes), button(words, flip, { "aria-label": `${words}: ${lower(place.label)}`, ...(isTable && { id }) })];
}

function rowOf(list, items, index) {
  const write = (row, how) => list.write(items.with(index, row ?? {}), how);
  const original = list.original?.length === items.length ? list.original[index] : undefined;
  const isRecord = shapeOf(list.editor.schema, list.shape.array.items).kind === "record";
  const value = isRecord && isModel(items[index]) && !Object.keys(items[index]).length ? undefined : items[index];
  return list.as({ node: list.shape.array.items, path: join(list.path, index), name: String(index), value, parent: list, isRow: true, needed: true, original, write, index });
}

/** The row's buttons, keys and dragging. The focus goes with the row. */
function handling(row, edits, index) {
  const { editor, parent: list } = row;
  const name = lower(row.label);
  const idAt = (at) => row.as({ path: join(list.path, at) }).id;
  function move(to) {
    const focused = document.activeElement.id;
    if (to < 0 || to >= edits.rows.length) return;
    edits.move(index, to);
    editor.focus(focused.replace(row.id, idAt(to)));
  }
  const remove = () => (edits.remove(index), editor.focus(`${idAt(index)}-remove`, `${idAt(index - 1)}-remove`, `${list.id}-add`));
  const tools = [
    iconButton("up", `Move ${name} up`, () => move(index - 1), { id: `${row.id}-up`, "aria-disabled": index === 0 }),
    iconButton("down", `Move ${name} down`, () => move(index + 1), { id: `${row.id}-down`, "aria-disabled": index === edits.rows.length - 1 }),
    iconButton("copy", `Duplicate ${name}`, () => (edits.duplicate(index), editor.focus(`${idAt(index + 1)}-row`)), { disabled: edits.isFull }),
    iconButton("remove", `Remove ${name}`, onFirstClick(remove), { id: `${row.id}-remove` }),
  ];
  const steps = { ArrowUp: -1, ArrowDown: 1 };
  const isTarget = () => dragged?.list === list.path;
  return {
    tools,
    handle: {
      draggable: "true",
      title: "Drag to move, or press Alt with ↑ or ↓",
      ondragstart: ({ dataTransfer, target }) => ((dragged = { list: list.path, index }), dataTransfer.setDragImage(target.parentElement, 0, 0)),
      ondragend: () => (dragged = undefined),
    },
    events: {
      onkeydown: (event) => event.altKey && steps[event.key] && !event.target.matches("select") && (event.preventDefault(), event.stopPropagation(), move(index + steps[event.key])),
      ondragover: (event) => isTarget() && event.preventDefault(),
      ondrop: (event) => isTarget() && (event.preventDefault(), edits.move(dragged.index, index)),
    },
  };
}

/** Enter goes on to the cell below, as in a spreadsheet. */
function goDown({ key, target, currentTarget, shiftKey }) {
  const column = key === "Enter" && target.matches("input.number") && target.closest(".cell")?.dataset.column;
  if (!column) return;
  const inputs = [...currentTarget.querySelectorAll(`:scope > .row > .cells > [data-column="${column}"] input.number`)];
  const next = inputs[inputs.indexOf(target) + (shiftKey ? -1 : 1)];
  next?.focus();
  next?.select();
}

/** One for the usual row, and one for each other form that a row can take. */
function adders(place, edits) {
  const forms = shapeOf(place.editor.schema, place.shape.array.items).object["x-forms"] ?? [];
  const others = shapeOf(place.editor.schema, place.shape.array.items).kind === "model" ? forms.slice(1) : [];
  const add = (fields) => () => (edits.add(fields), place.editor.focus(`${place.as({ path: join(place.path, edits.rows.length) }).id}-row`));
  return [
    button([icon("add"), `Add ${edits.noun}`], add(), { id: `${place.id}-add`, disabled: edits.isFull }),
    others.map(({ label }, index) => button([icon("add"), `Add ${lower(label)}`], add({ $form: index + 1 }), { disabled: edits.isFull })),
  ];
}

function spacing(edits) {
  const { spacer, spacers, rows: items } = edits;
  const [title, id] = [lower(spacer.title), `${spacer.id}-space`];
  if (spacers.length !== Math.max(0, items.length - 1)) return button(spacers.length ? `Match the ${title}` : [icon("add"), `Add ${title}`], () => edits.space(true), { id });
  return spacers.length > 0 && !spacer.needed && button(`Leave out the ${title}`, () => edits.space(false), { id, title: spacer.node.description });
}
