// Between the document's marks and a study's plan. A mark says how the input at its path is varied, by its `mode`:
//   vary       span {from, to, steps}, list {list}, some {list}
//   seek       seek {from, to, value, target, step, safe}
//   uncertain  normal {mean, sd}, uniform {from, to}, triangular {from, peak, to}, any {list}
//   optimise   best {from, to, step}, pick {list}
// What holds for a whole method, such as its samples or its aim, is in the document's `settings`.
import { entriesKept, isEmpty, isLink, isObject } from "../editor/json.js";
import { REQUIRED } from "../editor/problems.js";
import { labelAt, nodeAt, shapeOf } from "../editor/schema.js";
import { leading } from "./results.js";

const MODES = {
  span: ["vary", "from", "to", "steps"],
  list: ["vary", "list"],
  some: ["vary", "list"],
  seek: ["seek", "from", "to", "target"],
  normal: ["uncertain", "mean", "sd"],
  uniform: ["uncertain", "from", "to"],
  triangular: ["uncertain", "from", "peak", "to"],
  any: ["uncertain", "list"],
  best: ["optimise", "from", "to"],
  pick: ["optimise", "list"],
};
const DOING = { vary: "varied", seek: "set to reach a target", uncertain: "uncertain", optimise: "optimised" };
const PARTS = { low: "from", high: "to", mode: "peak", "between.0": "from", "between.1": "to" };

/** Stands for an input's path in the parts of the settings. */
export const SETTINGS = "";

/** The path under which a part of a mark has its problems. */
export const partOf = (path, part) => `plan:${path}:${part}`;

const methodOf = ({ mode }) => MODES[mode][0];

/** That of the study which the marks make, if there are any. Where they disagree, the other marks are refused. */
export function leadingMethod(marks) {
  const methods = Object.values(marks).map(methodOf);
  return methods.includes("seek") ? "seek" : methods[0];
}

/** The path of the first mark of that method. */
export const leaderOf = (marks) => Object.keys(marks).find((path) => methodOf(marks[path]) === leadingMethod(marks));

const entriesOf = (value) => Object.entries(isObject(value) ? value : {});
const given = (fields) => entriesKept(fields, (_, value) => value !== null && value !== undefined);

export function marksOf(schema, { vary, seek, uncertain, optimise }) {
  const isNumber = (path) => shapeOf(schema, nodeAt(schema, schema, path) ?? {}).quantity;
  const varied = (path, values) => (Array.isArray(values) || isLink(values) ? { mode: isNumber(path) ? "list" : "some", list: values } : { mode: "span", ...values });
  function distributed({ among, normal, uniform, triangular }) {
    if (among) return { mode: "any", list: among };
    if (triangular) return { mode: "triangular", from: triangular.low, peak: triangular.mode, to: triangular.high };
    return uniform ? { mode: "uniform", from: uniform.low, to: uniform.high } : { mode: "normal", mean: normal?.mean, sd: normal?.sd };
  }
  const free = ({ among, between, step }) => (among ? { mode: "pick", list: among } : given({ mode: "best", from: between?.[0], to: between?.[1], step }));
  const marks = [
    ...entriesOf(vary).map(([path, values]) => [path, varied(path, values)]),
    ...entriesOf(uncertain?.inputs).map(([path, each]) => [path, distributed(Object(each))]),
    ...entriesOf(optimise?.inputs).map(([path, each]) => [path, free(Object(each))]),
  ];
  if (isObject(seek)) marks.push([seek.input, given({ mode: "seek", from: seek.between?.[0], to: seek.between?.[1], value: seek.value, target: seek.target, step: seek.step, safe: seek.safe })]);
  return Object.fromEntries(marks);
}

export function settingsOf({ uncertain, optimise }) {
  const { samples, sensitivity, seed, minimise, maximise, subject_to, avoid_warnings, most_cases } = { ...uncertain, ...optimise };
  const limits = entriesOf(subject_to).flatMap(([value, sides]) => entriesOf(given(Object(sides))).map(([side, bound]) => ({ value, side, bound })));
  return given({ samples, sensitivity, seed, aim: maximise && "maximise", value: minimise ?? maximise, limits, avoid_warnings, most_cases });
}

export function planOf({ schema, doc, numericResults }, hasAlternatives, sending) {
  const { marks, settings = {} } = doc;
  const refuse = (path, part, message) => sending.problems.push({ field: partOf(path, part), message });
  const method = leadingMethod(marks);
  const leader = leaderOf(marks);
  const entries = {};
  for (const [path, mark] of Object.entries(marks)) {
    const [own, ...needed] = MODES[mark.mode];
    for (const part of needed.filter((each) => isEmpty(mark[each]))) refuse(path, part, part === "list" && mark.mode !== "list" ? "Choose at least one." : REQUIRED);
    if (mark.search) refuse(path, "search", `“${mark.search}” has not been chosen from the list.`);
    if (hasAlternatives) refuse(path, "mode", "A study either compares alternatives or varies inputs. Stop varying this, or remove the alternatives.");
    else if (method === "seek" && leader !== path) {
      const rule = own === "seek" ? "Only one input can be set to reach a target" : "No input can be varied while another is set to reach a target";
      refuse(path, "mode", `${rule}, and “${labelAt(schema, leader)}” already is. Change one of the two.`);
    } else if (own !== method) refuse(path, "mode", `A study does one thing, and “${labelAt(schema, leader)}” is ${DOING[method]}, not ${DOING[own]}. Change one of the two.`);
    if (own === method) entries[path] = entryOf(path, mark, sending);
  }
  const { samples, sensitivity, seed, aim = "minimise", value = leading(numericResults)?.name, limits = [], avoid_warnings, most_cases } = settings;
  if (method === "uncertain") return { uncertain: { inputs: entries, samples, sensitivity, seed } };
  if (method !== "optimise") return method ? { [method]: method === "seek" ? entries[leader] : entries } : {};
  const subject_to = {};
  limits.forEach(({ value: name, side, bound }, index) => {
    if (isEmpty(bound)) refuse(SETTINGS, `limit${index}`, REQUIRED);
    else if (subject_to[name]?.[side] !== undefined) refuse(SETTINGS, `limit${index}`, "This result has such a limit already.");
    else subject_to[name] = { ...subject_to[name], [side]: bound };
  });
  return { optimise: { inputs: entries, [aim]: value, subject_to, seed, avoid_warnings, most_cases } };
}

function entryOf(path, { mode, from, to, steps, step, safe, value, target, mean, sd, peak, list }, sending) {
  if (mode === "span") return { from, to, steps };
  if (mode === "seek") return { input: path, between: [from, to], value, target, step, safe: isEmpty(step) ? undefined : safe };
  if (mode === "best") return { between: [from, to], step };
  if (mode === "normal") return { normal: { mean, sd } };
  if (mode === "uniform") return { uniform: { low: from, high: to } };
  if (mode === "triangular") return { triangular: { low: from, mode: peak, high: to } };
  const listed = sending.of(list, partOf(path, "list"));
  return MODES[mode][0] === "vary" ? listed : { among: listed };
}

/** The server's path of a problem in the plan, as that of the mark's part or the setting. */
export function placeInMarks(field, { marks, settings = {} }) {
  const method = leadingMethod(marks);
  if (!`${field}.`.startsWith(`${method}.`)) return field.replace(/^(vary|cases)$/, "");
  const paths = Object.keys(marks).sort((one, other) => other.length - one.length);
  const prefixOf = (path) => ({ seek: "seek.", vary: `vary.${path}.` })[method] ?? `${method}.inputs.${path}.`;
  const marked = paths.find((path) => methodOf(marks[path]) === method && `${field}.`.startsWith(prefixOf(path)));
  if (marked) {
    const part = field.slice(prefixOf(marked).length).replace(/^(normal|uniform|triangular)\./, "");
    return partOf(marked, PARTS[part] ?? (/^(from|to|steps?|target|mean|sd)$/.test(part) ? part : "mode"));
  }
  if (method === "vary") return "";
  const limit = (settings.limits ?? []).findIndex(({ value, side }) => field === `optimise.subject_to.${value}.${side}`);
  return partOf(SETTINGS, limit >= 0 ? `limit${limit}` : (field.match(/^\w+\.(samples|seed|most_cases)$/)?.[1] ?? "whole"));
}
