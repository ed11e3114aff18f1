// An input whose figures come from another run. The document holds the link as the API takes it, and never the figures.
import { h, onFirstClick } from "./dom.js";
import { iconButton } from "./icons.js";
import { lower } from "./schema.js";
import { Scale } from "./scale.js";

export const FACTOR = { kind: "number", unit: "", ip_unit: "" };

/** What the server says of the link. It is undefined until that arrives, and has no `name` if the link does not hold. */
export function sourceOf({ editor, path, value: { times: _, ...link } }) {
  return editor.resultsAt ? editor.lookups.results(editor.resultsAt, { ...link, input: path }) : {};
}

/** It stands in the place of the input's control. */
export function linked(place, attributes, { bare = false } = {}) {
  const unlink = onFirstClick(() => (place.set(undefined, { said: `${place.label} no longer comes from a run.` }), place.editor.focus(place.id)));
  const text = taken(place, bare);
  const shown = h("output", { tabindex: 0, "aria-live": "off", ...attributes, "aria-required": undefined, title: text }, text);
  return h("span", { class: "linked" }, shown, iconButton("remove", `Stop taking ${lower(place.label)} from a run`, unlink));
}

function taken(place, bare) {
  const { extent, count } = sourceOf(place) ?? {};
  const times = new Scale(FACTOR).number(place.value.times ?? 1);
  if (!extent || times === undefined || !place.shape.quantity) return "From a run";
  const [least, most] = extent.map((each) => each * times).sort((one, other) => one - other).map((each) => place.scale.rounded(each));
  return `${count ? `${count} values, ${least} to ${most}` : least} ${bare ? "" : place.scale.unit}`.trim();
}
