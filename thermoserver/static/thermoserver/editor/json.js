// The document's values, which are never altered in place, and dotted paths into them as calculators/paths.py reads them.
// Keys that begin with $ are the form's own and are never sent: $form is a model's chosen form, $kept holds its fields
// that do not apply just now, and $draft is text that is not yet a value.
export const isObject = (value) => value !== null && typeof value === "object" && !Array.isArray(value);

export const isDraft = (value) => isObject(value) && "$draft" in value;

export const isVariant = (value) => isObject(value) && typeof value.based_on === "string";

/** A figure or a column of another run's result. */
export const isLink = (value) => isObject(value) && "from_run" in value;

export const isModel = (value) => isObject(value) && !isDraft(value) && !isVariant(value) && !isLink(value);

export const isEmpty = (value) => value === undefined || value === null || value === "" || value.length === 0 || value.$draft === "";

export const isOwnKey = (path) => /(^|\.)\$/.test(path);

export const same = (one, other) => one === other || JSON.stringify(one ?? null) === JSON.stringify(other ?? null);

export const join = (path, step) => (path === "" || step === "" ? `${path}${step}` : `${path}.${step}`);

export const isWithin = (path, outer) => outer === "" || path === outer || path.startsWith(`${outer}.`);

export const entriesKept = (object, keep) => Object.fromEntries(Object.entries(object).filter(([key, value]) => keep(key, value)));

/** With these keys changed, and those that are undefined gone. */
export const merged = (object, changed) => entriesKept({ ...object, ...changed }, (_, value) => value !== undefined);

export const variant = (reference, set) => (Object.keys(set).length ? { based_on: reference, set } : reference);

export const withChanges = (node, set) => Object.entries(set).reduce((all, [path, value]) => withChange(all, path.split("."), value), node);

function withChange(node, [step, ...rest], value) {
  if (step === undefined) return value;
  if (typeof node === "string") node = { based_on: node };
  if (Array.isArray(node)) return node.map((item, index) => (String(index) === step ? withChange(item, rest, value) : item));
  if (isVariant(node)) return { ...node, set: { ...node.set, [[step, ...rest].join(".")]: value } };
  return { ...node, [step]: withChange(node?.[step], rest, value) };
}

/** The path after the rows of a list have moved; none if its row is gone. `order` has the former index of each row. */
export function moved(path, { list, order }) {
  if (!path.startsWith(`${list}.`)) return path;
  const [, index, rest] = path.slice(list.length + 1).match(/^(\d*)(.*)$/s);
  const now = index === "" ? "" : order.indexOf(Number(index));
  return now === -1 ? undefined : `${list}.${now}${rest}`;
}

export function withMovedKeys(byPath, moves) {
  const now = (path) => moves.reduce((at, move) => at && moved(at, move), path);
  return Object.fromEntries(Object.entries(byPath).map(([path, value]) => [now(path), value]).filter(([path]) => path));
}

/** The object that `text` spells, if it does. */
export function parsed(text) {
  try {
    const value = JSON.parse(text.trim() || "{}");
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
