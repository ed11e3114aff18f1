// Between the document's marks and a study's plan. A mark says how the input at its path is varied:
//   {mode: "span", from, to, steps}, {mode: "list", list}, {mode: "some", list} or {mode: "seek", from, to, value, target}
import { entriesKept, isEmpty, isLink, isObject } from "../editor/json.js";
import { REQUIRED } from "../editor/problems.js";
import { labelAt, nodeAt, shapeOf } from "../editor/schema.js";

const NEEDED = { span: ["from", "to", "steps"], list: ["list"], some: ["list"], seek: ["from", "to", "target"] };

/** The path under which a part of a mark has its problems. */
export const partOf = (path, part) => `plan:${path}:${part}`;

export function marksOf(schema, { vary, seek }) {
  const isNumber = (path) => shapeOf(schema, nodeAt(schema, schema, path) ?? {}).quantity;
  const markOf = (path, values) => (Array.isArray(values) || isLink(values) ? { mode: isNumber(path) ? "list" : "some", list: values } : { mode: "span", ...values });
  const marks = Object.entries(isObject(vary) ? vary : {}).map(([path, values]) => [path, markOf(path, values)]);
  if (isObject(seek)) marks.push([seek.input, { mode: "seek", from: seek.between?.[0], to: seek.between?.[1], value: seek.value, target: seek.target }]);
  return Object.fromEntries(marks);
}

export function planOf(schema, marks, hasAlternatives, sending) {
  const refuse = (path, part, message) => sending.problems.push({ field: partOf(path, part), message });
  const [sought] = Object.keys(entriesKept(marks, (_, { mode }) => mode === "seek"));
  const plan = {};
  for (const [path, mark] of Object.entries(marks)) {
    const { mode, from, to, steps, value, target } = mark;
    for (const part of NEEDED[mode].filter((each) => isEmpty(mark[each]))) refuse(path, part, mode === "some" ? "Choose at least one." : REQUIRED);
    if (mark.search) refuse(path, "search", `“${mark.search}” has not been chosen from the list.`);
    if (hasAlternatives) refuse(path, "mode", "A study either compares alternatives or varies inputs. Stop varying this, or remove the alternatives.");
    else if (sought && sought !== path) {
      const rule = mode === "seek" ? "Only one input can be set to reach a target" : "No input can be varied while another is set to reach a target";
      refuse(path, "mode", `${rule}, and “${labelAt(schema, sought)}” already is. Change one of the two.`);
    }
    if (mode === "seek") plan.seek ??= { input: path, between: [from, to], value, target };
    else plan.vary = { ...plan.vary, [path]: mode === "span" ? { from, to, steps } : sending.of(mark.list, partOf(path, "list")) };
  }
  return plan;
}

/** The server's path of a problem in the plan, as that of the mark's part. */
export function placeInMarks(field, marks) {
  const paths = Object.keys(marks).sort((one, other) => other.length - one.length);
  const sought = paths.find((path) => marks[path].mode === "seek");
  const parts = { "seek.between.0": "from", "seek.between.1": "to", "seek.target": "target" };
  if (sought && /^seek\b/.test(field)) return partOf(sought, parts[field] ?? "mode");
  const varied = paths.find((path) => `${field}.`.startsWith(`vary.${path}.`));
  return varied ? partOf(varied, field.match(/\.(from|to|steps)$/)?.[1] ?? "mode") : field.replace(/^(vary|cases)$/, "");
}
