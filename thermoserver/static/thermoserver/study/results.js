// The results that a study may aim at, or limit.
import { select } from "../editor/dom.js";

const MORE = "more results";

/** Those that the latest preview had. Without one, there is no telling. */
function givenResults({ numericResults, preview }) {
  const given = numericResults.filter(({ name }) => preview.given?.includes(name));
  return given.length ? given : numericResults;
}

export const leading = (results) => results.find((each) => each.headline) ?? results[0];

/** The result that is offered first as a target or an aim. */
export const usualResult = (editor) => leading(givenResults(editor));

/** What is limited is seldom another form of the aim, or limited already. */
export function usualLimit(editor, aim, limits) {
  const results = givenResults(editor);
  const kind = results.find(({ name }) => name === aim)?.quantity.kind;
  const free = results.filter(({ name }) => name !== aim && !limits.some(({ value }) => value === name));
  return leading(free.filter(({ quantity }) => quantity.kind !== kind)) ?? leading(free) ?? results[0];
}

/** The other cases of a study may give more than the previewed one, so the rest can be asked for. */
export function resultChoice(editor, chosen, choose, props, further = []) {
  const [all, given] = [editor.numericResults, givenResults(editor)];
  const offered = all.filter((each) => editor.offersAllResults || given.includes(each) || each.name === chosen);
  const more = offered.length < all.length ? [[MORE, "Add those that need other inputs…"]] : [];
  const offerAll = () => ((editor.offersAllResults = true), editor.draw());
  return select([...offered.map(({ name, label }) => [name, label]), ...further, ...more], chosen, (name) => (name === MORE ? offerAll() : choose(name)), props);
}
