// Controls for single values. Each takes its place in the document, and the attributes that name and describe it.
import { classes, h, select } from "./dom.js";
import { isDraft, isEmpty, isLink, isModel, isVariant, same, variant } from "./json.js";
import { linked } from "./linked.js";
import { MONTHS, capital, wordsFor } from "./schema.js";

export function quantity(place, attributes, { bare = false, fallback = place.node.default } = {}) {
  const { scale, value, original } = place;
  if (isLink(value)) return linked(place, attributes, { bare });
  // The library's own figure, typed again, is no change.
  const read = (text) => (original !== undefined && scale.same(original, scale.read(text)) ? original : scale.read(text));
  const input = h("input", {
    type: "text",
    class: classes("number", { changed: original !== undefined && !same(original, value) }),
    autocomplete: "off",
    spellcheck: "false",
    value: scale.show(value),
    placeholder: scale.show(fallback) || undefined,
    denotes: (text) => same(read(text), value),
    oninput: ({ target }) => place.type(read(target.value)),
    // "4 in" must not stay beside the unit mm. A window that loses the focus leaves the typing as it is.
    onblur: ({ target }) => document.activeElement !== target && (target.value = scale.show(value)),
    ...attributes,
    "aria-describedby": [!bare && `${attributes.id}-unit`, attributes["aria-describedby"]].filter(Boolean).join(" ") || undefined,
  });
  const unit = h("span", { class: "unit", id: `${attributes.id}-unit` }, !scale.hasOwnUnit(value) && scale.unit);
  return bare ? input : h("span", { class: "entry" }, input, unit);
}

export function text(place, attributes) {
  const read = (typed) => typed.trim() || undefined;
  const denotes = (typed) => read(typed) === place.value;
  const oninput = ({ target }) => place.type(read(target.value));
  return h("input", { type: "text", class: "long", value: place.value ?? "", placeholder: place.node.default || undefined, denotes, oninput, ...attributes });
}

/** A box cannot show that nothing is chosen yet, so a choice that must be made is a list. */
export function boolean(place, attributes) {
  if (place.needed) return choice(place, attributes, { options: [true, false] });
  const usual = Boolean(place.node.default);
  const oninput = ({ target }) => place.set(target.checked === usual && place.original !== usual ? undefined : target.checked);
  return h("input", { type: "checkbox", checked: place.value ?? usual, oninput, ...attributes });
}

export const month = (place, attributes) => choice(place, attributes, { options: MONTHS.map((_, index) => index + 1), words: (number) => MONTHS[number - 1] });

/** Where the input may also be a model of one's own, that is the last choice. */
export function choice(place, attributes, { options = place.shape.options, words = (option) => wordsFor(place.shape, option) } = {}) {
  const { value, node, shape } = place;
  const isOwn = shape.object && isModel(value);
  const all = isEmpty(value) || isOwn || options.includes(value) ? options : [...options, value];
  const usual = node["x-default"] ? undefined : options.find((option) => option === node.default);
  const choices = all.map((option, index) => [index, isVariant(option) ? `${words(option.based_on)}, adjusted` : typeof option === "object" ? JSON.stringify(option) : words(option)]);
  const unset = node["x-default"] ? capital(node["x-default"]) : place.needed ? "Choose…" : "Not given";
  if (usual === undefined && !(place.needed && !isEmpty(value))) choices.unshift([-1, unset]);
  if (shape.object) choices.push(["own", node["x-own"] ?? "My own figures"]);

  function choose(index) {
    const { own } = place.editor.view;
    if (isOwn) own[place.path] = value;
    place.set(index === "own" ? (own[place.path] ?? {}) : all[index]);
  }
  return select(choices, isOwn ? "own" : all.indexOf(isEmpty(value) ? usual : value), choose, attributes);
}

/** The fields of a choice that is a model of one's own, or a named one with some figures adjusted. */
export function ownModel(place) {
  const { value, shape } = place;
  if (shape.kind !== "choice" || !shape.object) return undefined;
  if (!isVariant(value)) return isModel(value) ? place : undefined;
  return place.as({ value: value.set ?? {}, isPartial: true, write: (set, how) => place.write(variant(value.based_on, set), how) });
}

/** For any shape that has no widget of its own. */
export function json(place, attributes) {
  function read(typed) {
    try {
      return typed.trim() ? JSON.parse(typed) : undefined;
    } catch {
      return { $draft: typed, $json: true };
    }
  }
  const { value } = place;
  const shown = isDraft(value) ? value.$draft : (JSON.stringify(value) ?? "");
  const oninput = ({ target }) => place.type(read(target.value));
  return h("textarea", { class: "json", rows: 1, placeholder: "JSON", value: shown, denotes: (typed) => same(read(typed), value), oninput, ...attributes });
}
