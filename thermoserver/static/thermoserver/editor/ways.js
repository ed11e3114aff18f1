// An input that may be given in several ways, as a schedule is one number, a list or a model: the hint x-ways.
// Its place takes the shape of the way that its value has, so that all else treats it as an input of that one shape.
import { select } from "./dom.js";
import { isDraft, isEmpty, isLink, isModel } from "./json.js";

const keyOf = ({ path }) => `${path}#way`;

/** Each has a `label`, a `type` of value and a `node` of its own. `forms` are the input's alternatives. */
export function waysOf(forms) {
  const { "x-ways": described, default: usual } = forms.find((form) => form["x-ways"]) ?? {};
  return described?.map(({ label, type, fields }) => {
    const key = { number: "x-quantity", list: "items", model: "properties" }[type];
    const { "x-ways": _, default: __, ...node } = forms.find((form) => form[key]);
    const own = fields && { properties: Object.fromEntries(fields.map((name) => [name, node.properties[name]])), required: fields.slice(0, 1) };
    return { label, type, fields, node: { ...node, ...own, ...(type === "number" && { default: usual }) } };
  });
}

/** An empty value has no way of its own, and keeps the last one. */
export function wayOf(place, ways) {
  const { value, editor: { view } } = place;
  const type = Array.isArray(value) || isDraft(value) || (isLink(value) && "column" in value) ? "list" : isModel(value) ? "model" : "number";
  const [last, fitting] = [ways[view.own[keyOf(place)]], ways.filter((way) => way.type === type)];
  const way = isEmpty(value) ? last : (fitting.find(({ fields }) => fields?.some((name) => name in value)) ?? fitting.find((each) => each === last) ?? fitting[0]);
  return ways[(view.own[keyOf(place)] = Math.max(0, ways.indexOf(way)))];
}

/** What was given in another way is put aside, and comes back with it. */
export function wayChoice(place, attributes) {
  const { shape: { ways, way }, editor: { view } } = place;
  function choose(index) {
    view.own[`${keyOf(place)}-${ways.indexOf(way)}`] = place.value;
    view.own[keyOf(place)] = Number(index);
    const earlier = view.own[`${keyOf(place)}-${index}`];
    place.write(earlier ?? (ways[index].type === "model" ? {} : undefined), { did: `the choice of “${ways[index].label}”` });
  }
  return select(ways.map(({ label }, index) => [index, label]), ways.indexOf(way), choose, { class: "way", ...attributes });
}
