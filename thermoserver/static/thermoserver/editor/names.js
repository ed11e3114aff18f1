// A text that names something else among the inputs, as a window names its wall: the hint x-names.
import { isEmpty } from "./json.js";
import { choice } from "./leaves.js";
import { capital } from "./schema.js";

export function name(place, attributes) {
  const sources = Object.entries(place.node["x-names"]);
  let holder = place.parent;
  while (holder && !sources.every(([field]) => holder.shape.object?.properties[field])) holder = holder.parent;
  const given = sources.filter(([field]) => !isEmpty(holder?.fields[field]));
  const fixed = given.flatMap(([, names]) => (Array.isArray(names) ? names : []));
  const own = given.flatMap(([field, key]) => (Array.isArray(key) ? [] : (holder.fields[field].map?.((row) => row?.[key]) ?? [])));
  return choice(place, attributes, { options: [...new Set([...fixed, ...own.filter(Boolean)])], words: (each) => (fixed.includes(each) ? capital(each) : String(each)) });
}
