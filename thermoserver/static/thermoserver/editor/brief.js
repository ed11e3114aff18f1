// A model's figures in a few words, for where its fields are folded away. They are read from the document.
import { isEmpty, isLink, isModel, same } from "./json.js";
import { shownFields } from "./model.js";
import { labelOf } from "./picker.js";
import { lower, wordsFor } from "./schema.js";

const DESCRIPTIVE = ["name", "source", "notes"];

/** Figures that were changed come first, so that none of them is left out. */
export function brief(place, most = 3) {
  const children = shownFields(place).filter((name) => !DESCRIPTIVE.includes(name)).map((name) => place.child(name)).filter(({ shape }) => shape.kind !== "rows");
  const changed = place.original ? children.filter(({ value, original }) => !same(value, original)) : [];
  const others = children.filter((child) => !changed.includes(child) && !child.node["x-advanced"] && ["quantity", "choice", "text"].includes(child.shape.kind) && !isEmpty(child.value));
  return [...changed, ...others].slice(0, Math.max(most, changed.length)).map(spelled).join(", ");
}

function spelled(place) {
  const { value, shape } = place;
  const title = lower(place.title);
  if (isEmpty(value)) return `no ${title}`;
  if (isLink(value)) return `${title} from a run`;
  if (shape.kind === "quantity") return `${title} ${place.scale.withUnit(value)}`;
  if (shape.kind === "choice" && !isModel(value)) return wordsFor(shape, value);
  if (typeof value === "string") return shape.kind === "record" ? labelOf(value) : value;
  return `other ${title}`;
}
