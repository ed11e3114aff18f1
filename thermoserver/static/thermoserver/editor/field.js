// A field: its label, the widget that suits its shape, its help and its problems.
import { classes, h } from "./dom.js";
import { isDraft, isEmpty, isLink, isModel } from "./json.js";
import * as leaves from "./leaves.js";
import { linked } from "./linked.js";
import * as lists from "./lists.js";
import { isOn, model, optional } from "./model.js";
import { name } from "./names.js";
import { position } from "./positions.js";
import * as records from "./record.js";
import { problemsOf } from "./problems.js";
import { oneOrRows, rows } from "./rows.js";
import { lower } from "./schema.js";
import { wayChoice } from "./ways.js";

// A `control` stands beside its label, and what is `below` takes the whole width. Late, since widgets hold fields.
const widgets = () => ({
  quantity: { control: leaves.quantity },
  month: { control: leaves.month, fits: (value) => Number.isInteger(value) && value >= 1 && value <= 12 },
  position: { control: position, fits: Number.isInteger },
  text: { control: leaves.text, fits: (value) => typeof value === "string" },
  name: { control: name, fits: (value) => typeof value === "string" },
  boolean: { control: leaves.boolean, fits: (value) => typeof value === "boolean" },
  choice: { control: leaves.choice, below: (place) => leaves.ownModel(place) && model(leaves.ownModel(place)) },
  json: { control: leaves.json },
  numbers: { control: lists.numbers },
  words: { control: lists.words, fits: Array.isArray },
  someMonths: { control: lists.someMonths, fits: (value) => value.every?.((month) => Number.isInteger(month) && month >= 1 && month <= 12) },
  someChoices: { control: lists.someChoices, fits: (value, { options }) => value.every?.((each) => options.includes(each)) },
  parts: { control: lists.parts, fits: (value, { parts }) => Array.isArray(value) && value.length === parts.length },
  months: { below: lists.months, fits: isTwelve, otherwise: "numbers" },
  oneOrTwelve: { control: lists.oneOrTwelve, below: lists.months, fits: (value) => isTwelve(value) || typeof value !== "object", otherwise: "numbers" },
  record: { control: records.control, below: records.figures, extra: records.goBack, fits: (value) => !Array.isArray(value) && /string|object/.test(typeof value) },
  model: { below: model, fits: isModel },
  optional: { control: optional, below: (place) => isOn(place) && model(place), fits: isModel },
  rows: { below: rows, fits: Array.isArray },
  oneOrRows: { control: oneOrRows, below: (place) => Array.isArray(place.value) && rows(place), fits: (value) => !isModel(value) },
});
let made;

const isTwelve = (value) => isDraft(value) || (Array.isArray(value) && value.length === 12);

/** A value that its widget cannot show is shown as JSON. */
export function widgetOf({ shape, value, isCalledFor }) {
  if (isLink(value)) return { control: linked };
  const special = { optional: isCalledFor && "model", months: shape.orOne && "oneOrTwelve", rows: shape.orOne && "oneOrRows" };
  const widget = (made ??= widgets())[special[shape.kind] || shape.kind];
  return isEmpty(value) || (widget.fits?.(value, shape) ?? true) ? widget : made[widget.otherwise ?? "json"];
}

export function field(place, options) {
  const { control, below, extra } = widgetOf(place);
  const { id, editor, title, node } = place;
  const inner = below?.(place, options);
  const { list, attributes } = problemsOf(place, { extra: extra?.(place) });
  const about = node.description && h("span", { class: "hint about", id: `${id}-about` }, node.description);
  const way = place.shape.ways && wayChoice(place, control ? { id: `${id}-way`, "aria-label": `How ${lower(place.label)} is given` } : { id });
  const link = editor.linking?.(place) ?? {};
  if (!control && !way) {
    const heading = h("div", { class: "group-head" }, h("span", { class: "name", id: `${id}-name` }, title), about, link.toggle);
    return h("div", { class: `group of-${place.shape.kind}`, key: id, role: "group", "aria-labelledby": `${id}-name` }, heading, link.box, inner, list);
  }
  const described = [attributes["aria-describedby"], about?.props.id].filter(Boolean).join(" ") || undefined;
  const { toggle, box } = editor.variation?.(place) ?? {};
  return h(
    "div",
    { class: classes(`input of-${place.shape.kind}`, { varied: box }), key: id },
    h("div", { class: "line" }, h("label", { for: id, id: `${id}-name` }, title), h("div", { class: "beside" }, way, control?.(place, { ...attributes, "aria-describedby": described }), toggle, link.toggle, about)),
    list,
    link.box,
    box,
    inner && h("div", { class: "below" }, inner),
  );
}
