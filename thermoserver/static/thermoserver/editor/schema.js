// What a JSON Schema says about an input: its shape, which decides its widget, and its words.
import { unionOf } from "./unions.js";
import { waysOf } from "./ways.js";

const MOST_PARTS = 3;
const shapes = new WeakMap();

/** Each concrete form that a node allows, with references followed. Outer keywords win. */
export function alternatives(root, node) {
  const { $ref, anyOf, oneOf, ...own } = node;
  const branches = $ref ? [root.$defs[$ref.split("/").pop()]] : (anyOf ?? oneOf);
  if (!branches) return [node];
  return branches.flatMap((branch) => alternatives(root, branch)).map((form) => ({ ...form, ...own }));
}

/** `kind` names the widget. `object`, `array`, `quantity` and `options` are there as far as the node allows them. */
export function shapeOf(root, node) {
  if (!shapes.has(node)) shapes.set(node, classify(root, node));
  return shapes.get(node);
}

function classify(root, node) {
  const all = alternatives(root, node);
  const forms = all.filter((form) => form.type !== "null");
  const [number, array, object] = ["x-quantity", "items", "properties"].map((key) => forms.find((form) => form[key]));
  const union = unionOf(forms);
  const options = forms.flatMap((form) => form.enum ?? ("const" in form ? [form.const] : []));
  const labels = Object.assign({}, ...forms.map((form) => form["x-labels"]));
  const quantity = number?.["x-quantity"];
  const shape = (kind, more = {}) => ({ kind, object, array, quantity, options, labels, ...more });

  if (object?.["x-record"]) return shape("record");
  if (forms.some((form) => form["x-ways"])) return shape("ways", { ways: waysOf(forms) });
  if (union) return shape(all.length > forms.length ? "optional" : "model", union);
  const parts = forms.length === 1 && partsOf(root, forms[0]);
  if (parts) return shape("parts", { parts, quantity: shapeOf(root, parts[0]).quantity });
  if (options.length && !number && !array && forms.filter((form) => form.properties).length <= 1) return shape("choice");
  if (array && !object) {
    const items = alternatives(root, array.items).filter((item) => item.type !== "null");
    const gaps = items.length < alternatives(root, array.items).length;
    const each = items.length === 1 && items[0]["x-quantity"];
    if (items.some((item) => item.properties)) return shape("rows", { orOne: Boolean(number) });
    if (each?.kind === "month" && !number) return shape("someMonths");
    if (each && array.minItems === 12 && array.maxItems === 12 && array["x-months"] !== false) return shape("months", { quantity: each, orOne: Boolean(number) });
    if (each) return shape("numbers", { quantity: each, orOne: Boolean(number), gaps });
    const item = shapeOf(root, array.items);
    if (item.kind === "choice" && forms.length === 1) return shape("someChoices", { options: item.options, labels: { ...item.labels, ...labels } });
    if (items.length === 1 && items[0].type === "string") return shape("words");
  } else if (forms.length === 1) {
    if (node["x-item-of"]) return shape("position");
    if (node["x-names"]) return shape("name");
    if (number && Object.keys(labels).length) return shape("choice", { options: Object.keys(labels).map(Number) });
    if (number) return shape(quantity.kind === "month" ? "month" : "quantity");
    if (object) return shape(all.length > 1 ? "optional" : "model");
    if (forms[0].type === "boolean") return shape("boolean");
    if (forms[0].type === "string") return shape("text");
  }
  return shape("json");
}

/** The nodes of a few numbers that belong together, such as where a rectangle begins and ends. */
function partsOf(root, { prefixItems, items, minItems, maxItems, "x-parts": titles = [] }) {
  if (minItems !== maxItems || !(maxItems > 1 && maxItems <= MOST_PARTS)) return undefined;
  const parts = Array.from({ length: maxItems }, (_, index) => ({ ...(prefixItems?.[index] ?? items), title: capital(titles[index] ?? `value ${index + 1}`) }));
  return parts.every((part) => shapeOf(root, part).kind === "quantity") ? parts : undefined;
}

/** The node at `path` below `node`, if there is one. */
export function nodeAt(root, node, path) {
  for (const step of path.split(".").filter(Boolean)) {
    const { object, array, parts } = node ? shapeOf(root, node) : {};
    node = /^\d+$/.test(step) ? (parts?.[step] ?? array?.items) : object?.properties[step];
  }
  return node;
}

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** For the middle of a sentence. "U-value" and "KL" keep their capitals. */
export const lower = (text) => (/^\p{Lu}\p{Ll}/u.test(text) ? text[0].toLowerCase() + text.slice(1) : text);

export const titleOf = (node, name) => node?.title ?? capital(name.replaceAll("_", " "));

/** What one row of a list is called. */
export const nounOf = (node, name) => node["x-rows"]?.noun ?? titleOf(node, name).replace(/ies$/, "y").replace(/(ss|x|ch|sh)es$|s$/, "$1");

export const wordsFor = ({ labels }, option) => labels[option] ?? (typeof option === "boolean" ? (option ? "Yes" : "No") : capital(String(option).replaceAll("_", " ")));

/** Such as "Layer 3, thickness". */
export function labelAt(root, path) {
  let [node, name, words, lead, owner, isWithinARow] = [root, "", []];
  for (const step of path.split(".").filter(Boolean)) {
    const kind = node && shapeOf(root, node).kind;
    const next = nodeAt(root, node, step);
    if (!/^\d+$/.test(step) || kind === "parts") words.push(titleOf(next, step));
    else if (kind === "rows") {
      const noun = lead && !isWithinARow ? `${lead} ${lower(nounOf(node, name))}` : nounOf(node, name);
      [words, isWithinARow] = [[...(isWithinARow ? words.slice(0, -1) : []), `${noun} ${Number(step) + 1}`], true];
    } else words.push(kind === "months" ? ` ${MONTHS[step]}` : `value ${Number(step) + 1}`); // the blank keeps its capital
    const named = node?.["x-rows-named"];
    [node, name, lead, owner] = [next, step, named === true ? owner : named, titleOf(node, name)];
  }
  return words.map((word, index) => (index ? lower(word).trim() : capital(word))).join(", ");
}

export const MONTHS = "January February March April May June July August September October November December".split(" ");
