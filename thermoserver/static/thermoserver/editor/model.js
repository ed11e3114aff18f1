// The fields of a model: those that apply, the choice between its forms, and the rarer ones under "More".
import { classes, h, select } from "./dom.js";
import { field } from "./field.js";
import { fold } from "./fold.js";
import { isEmpty, isModel, isWithin, join, same } from "./json.js";
import { REQUIRED } from "./problems.js";
import { lower } from "./schema.js";

const DESCRIPTIVE = ["source", "notes"];

/** The names of the fields on show. A key that the model does not know is among them, so that it can be removed. */
export function shownFields(place) {
  const { properties } = place.shape.object;
  const spacers = Object.values(properties).map((node) => node["x-rows"]?.between).filter((name) => place.fields[name]?.map || isEmpty(place.fields[name]));
  return Object.keys({ ...properties, ...place.fields }).filter((name) => place.shows(name) && !spacers.includes(name));
}

/** `except` are the paths of inputs that stand elsewhere. With `flat`, nothing is folded. */
export function model(place, { except = [], flat = false } = {}) {
  const { object } = place.shape;
  askForTheChosenForm(place);
  const children = shownFields(place).map((name) => place.child(name)).filter(({ path }) => !except.includes(path));
  const isRare = ({ node, name }) => !flat && (node["x-advanced"] || (object["x-record"] && DESCRIPTIVE.includes(name)));
  const [usual, rare] = [children.filter((child) => !isRare(child)), children.filter(isRare)];
  if (flat) usual.sort((one, other) => Boolean(one.node["x-advanced"]) - Boolean(other.node["x-advanced"]));
  const fields = usual.map((child) => field(child, { except }));

  const forms = object["x-forms"];
  if (forms && !place.held.some((name) => forms.some((form) => form.fields.includes(name)))) {
    const first = usual.findIndex(({ name }) => forms.some((form) => form.fields.includes(name)));
    fields.splice(flat ? 0 : first < 0 ? fields.length : first, 0, formChoice(place, forms));
  }
  if (rare.length) {
    const isSet = ({ node, value, original }) => node["x-advanced"] && !isEmpty(value) && !same(value, original ?? node.default);
    const { isOpen, toggle } = fold(place.editor, `${place.path}#more`, rare.map(({ path }) => path), rare.some(isSet));
    const name = place.path ? `More of ${lower(place.label)}` : "More";
    fields.push(h("div", { class: "more" }, toggle("More", { "aria-label": name }), isOpen && rare.map((child) => field(child, { except }))));
  }
  return h("div", { class: classes("model", { inline: place.node["x-inline"] || place.shape.way }) }, fields);
}

/** While the chosen form is empty, the server cannot know which it is, and would ask for the fields of another. */
export function askForTheChosenForm(place) {
  const forms = place.shape.object["x-forms"];
  const first = forms?.[place.formIndex()].fields[0];
  if (!first || place.has(first)) return;
  const hidden = forms.flatMap((form) => form.fields).filter((name) => !place.shows(name)).map((name) => join(place.path, name));
  const isMisdirected = (path) => path === place.path || path === join(place.path, first) || hidden.some((each) => isWithin(path, each));
  if (place.editor.problems.take(isMisdirected).length) place.editor.problems.add(join(place.path, first), REQUIRED);
}

function formChoice(place, forms) {
  const id = `${place.id}-form`;
  const choose = (index) => place.change({ $form: Number(index) }, { did: `the choice of “${forms[index].label}”` });
  const offered = [...forms.keys()].filter((index) => index === place.formIndex() || place.offers(index));
  const control = select(offered.map((index) => [index, forms[index].label]), place.formIndex(), choose, { id });
  return h("div", { class: "input", key: id }, h("div", { class: "line" }, h("label", { for: id }, place.shape.object["x-forms-title"] ?? "Given as"), h("div", { class: "beside" }, control)));
}

/** Whether a model that may be left out is there. */
export const isOn = ({ value, node }) => isModel(value === undefined ? node.default : value);

export function optional(place, attributes) {
  const { own } = place.editor.view;
  function oninput({ target }) {
    if (!target.checked) own[place.path] = place.value;
    place.set(target.checked ? (own[place.path] ?? (place.node.default ? undefined : {})) : place.node.default ? null : undefined);
  }
  return h("input", { type: "checkbox", checked: isOn(place), oninput, ...attributes });
}
