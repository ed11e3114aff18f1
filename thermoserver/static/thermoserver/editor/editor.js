// A form made from a JSON Schema. Its state is one document, which the fields, the preview and the sending all read:
//   {inputs, fields: {the page's own controls, by name}, texts: {the JSON, while that is what is edited}}
import { Checker } from "./checker.js";
import { button, h, patch } from "./dom.js";
import { isWithin, merged, parsed, withMovedKeys } from "./json.js";
import { Keeping } from "./keeping.js";
import { model } from "./model.js";
import { PageFields } from "./page-fields.js";
import { Place } from "./place.js";
import { withMovedPositions } from "./positions.js";
import { Preview } from "./preview.js";
import { Problems } from "./problems.js";
import { labelAt } from "./schema.js";
import { Sending } from "./sending.js";
import { Lookups } from "./server.js";
import { Store } from "./store.js";
import { guardSending } from "./submit.js";
import { listenForKeys, toolbar } from "./toolbar.js";

const TIME_TO_NOTICE = 1000;

export class Editor {
  /** The open list of a picker. */
  search;
  /** The `names` of records that have changed in their libraries under this form, and the `time` of the last. */
  revised;
  #isDrawing = false;
  #mustDrawAgain = false;

  /**
   * `host` takes the fields, and `panel` the preview. `plain` holds `areas`, the text areas that the server reads; the
   * first is for the inputs. `checkAt` is the address that judges them, and `refusal` what the server has just refused.
   */
  constructor({ schema, form, host, panel, plain, areas, checkAt, held = [], refusal = [], isPosted }) {
    Object.assign(this, { schema, form, host, plain, areas, held, refusal, isPosted });
    this.page = new PageFields(this);
    this.lookups = new Lookups(() => this.draw(), (name) => this.#revise(name));
    this.checker = new Checker(checkAt, () => this.draw());
    this.preview = new Preview(this, panel);
  }

  start() {
    const texts = Object.fromEntries(this.areas.map((area) => [area.name, area.defaultValue]));
    const fields = this.page.asServed();
    this.opened = { fields, ...(this.fromTexts(texts) ?? { ...this.fromTexts({}), texts }) };
    const posted = this.isPosted ? this.areas[0].defaultValue : undefined;
    this.keeping = new Keeping(posted, () => ({ ...this.store.state, view: this.view, token: this.form.elements.form_token.value }));
    const { found } = this.keeping;
    this.store = new Store(found ?? { doc: this.opened }, (how) => this.#changed(how));
    // How the document is shown: the folds that are open, the fields that were touched, and models that were switched off.
    this.view = found?.view ?? { open: {}, touched: {}, own: {} };
    if (this.isPosted) [this.view.tried, this.store.doc] = [true, { ...this.doc, fields }];
    else if (found) this.form.elements.form_token.value = found.token; // so that sending the same again acts once
    if (this.refusal.length) this.plain.querySelector(".errorlist")?.remove();

    this.page.listen();
    listenForKeys(this);
    guardSending(this);
    this.form.addEventListener("focusout", () => this.store.endTyping());
    addEventListener("focus", () => (this.lookups.renew({ records: true }), this.checker.renew(), this.draw()));
    const early = this.page.typedEarly();
    if (Object.keys(early).length) this.store.change({ ...this.doc, fields: { ...this.doc.fields, ...early } }, { did: "the first typing" });
    this.draw();
    if (this.refusal.length) this.lookups.settled().then(() => this.showFirstProblem());
  }

  get doc() {
    return this.store.doc;
  }

  // A form with more than inputs overrides from here to `outgoing`.

  /** The id of the library that is searched first. */
  get home() {
    return "";
  }

  get inputs() {
    return this.doc.inputs;
  }

  withInputs(inputs) {
    return { ...this.doc, inputs };
  }

  /** The document's part that the text areas spell, if they do. */
  fromTexts(texts) {
    const inputs = parsed(texts[this.areas[0].name] ?? "");
    return inputs && { inputs };
  }

  /** By the text areas' names, their values. */
  values(sending) {
    return { [this.areas[0].name]: sending.of(this.inputs) };
  }

  /** What else decides the server's answer. */
  circumstances() {
    return { home: this.home };
  }

  /** Which of the `problems` belong among the fields on show, and by what paths. */
  onShow(problems) {
    return problems;
  }

  around(fields) {
    return fields;
  }

  /** What would be sent now: `texts` by name, unless it `waits` or has `problems`. */
  outgoing(indent) {
    const sending = new Sending(this.lookups);
    const spelled = ([name, value]) => [name, value === undefined ? "" : JSON.stringify(value, null, indent)];
    const texts = this.doc.texts ?? Object.fromEntries(Object.entries(this.values(sending)).map(spelled));
    return { texts, problems: sending.problems, waits: sending.waits };
  }

  /** All that stands in the way of sending. */
  get faults() {
    const found = [...this.unsent.problems, ...this.checker.problems];
    return found.length ? found : this.refusal;
  }

  hasProblemsWithin(path) {
    return this.onShow(this.faults).some(({ field }) => isWithin(field, path));
  }

  resultsOf(path, row) {
    return this.preview.resultsOf(path, row);
  }

  toggleJson() {
    const { texts } = this.doc;
    const part = texts ? this.fromTexts(texts) : { texts: this.outgoing(1).texts };
    if (part) this.store.change(merged({ ...this.doc, texts: undefined }, part), { did: "the switch between fields and JSON" });
    else this.tell("This is no JSON object, so it cannot be shown as fields.");
  }

  /** Why something was not done. It stays until the next change. */
  tell(excuse) {
    this.excuse = excuse;
    this.draw();
    document.getElementById("excuse").scrollIntoView({ block: "nearest" });
  }

  #revise(name) {
    this.revised = { names: new Set([...(this.revised?.names ?? []), name]), time: performance.now() };
    this.checker.forget();
  }

  /** Too lately for anybody to have seen the new figures. */
  get isJustRevised() {
    return performance.now() < this.revised?.time + TIME_TO_NOTICE;
  }

  #changed({ moves, said, typing, onlyShows }) {
    for (const name of moves ? ["open", "touched", "own"] : []) this.view[name] = withMovedKeys(this.view[name], moves);
    Object.assign(this, { said, refusal: [], excuse: undefined });
    if (!this.isJustRevised) this.revised = undefined;
    if (typing === undefined) this.search = undefined;
    if (!onlyShows) this.checker.edited(typing !== undefined);
    this.preview.edited(typing !== undefined);
    this.lookups.renew();
    this.keeping.soon();
    this.draw();
  }

  /** A field that loses the focus as it goes may ask for a drawing within a drawing. */
  draw() {
    this.#mustDrawAgain = true;
    if (this.#isDrawing) return;
    this.#isDrawing = true;
    try {
      while (this.#mustDrawAgain) (this.#mustDrawAgain = false), this.#drawOnce();
    } finally {
      this.#isDrawing = false;
    }
  }

  #drawOnce() {
    const { texts, waits, problems } = (this.unsent = this.outgoing());
    this.checker.follow(waits || problems.length ? undefined : { ...texts, ...this.circumstances() });
    this.problems = new Problems(this.onShow(this.faults));
    const write = (inputs, how) => this.store.change(this.withInputs(how?.moves ? withMovedPositions(this.schema, inputs, how.moves) : inputs, how), how);
    const root = new Place({ editor: this, node: this.schema, value: this.inputs, held: this.held, write });
    const body = !this.doc.texts && this.around(model(root));
    const excuse = this.excuse && h("p", { class: "notice warning", id: "excuse", role: "alert" }, this.excuse);
    patch(this.host, [this.#offer(), this.#revision(), excuse, toolbar(this), this.#unplaced(), body && h("div", { class: "editor" }, body)]);
    this.plain.hidden = !this.doc.texts;
    this.page.show();
    this.preview.draw();
  }

  #unplaced() {
    const rest = this.problems.take(() => true).map(({ field, message }) => ({ id: "unplaced", label: labelAt(this.schema, field), message }));
    this.problems.placed.push(...rest);
    const items = rest.map(({ label, message }) => h("li", {}, label && `${label}: `, message));
    return rest.length > 0 && h("ul", { class: "errorlist nonfield", id: "unplaced", tabindex: -1 }, items);
  }

  #revision() {
    const names = [...(this.revised?.names ?? [])].map((name) => `“${name}”`).join(", ");
    return names && h("p", { class: "notice warning", id: "revised", role: "alert", tabindex: -1 }, `Changed in a library since this form showed it: ${names}. The form now has today's figures. Check them, and go on.`);
  }

  #offer() {
    const { unsent, isTouched } = this.keeping;
    const take = () => (this.keeping.forgetUnsent(), this.store.change(unsent.doc, { did: "bringing back the earlier form" }));
    return unsent && !isTouched && h("p", { class: "notice", id: "unsent" }, "You left this form with changes that were never sent. ", button("Bring them back", take, { class: "link" }));
  }

  /** The first of these elements that exists, or the first control within it. */
  focus(...ids) {
    const element = ids.map((id) => document.getElementById(id)).find(Boolean);
    (element?.matches("input, select, textarea, button, [tabindex]") ? element : element?.querySelector("input, select, textarea, button"))?.focus();
  }

  showProblem({ id }) {
    this.view.tried = true;
    this.draw();
    this.focus(id, `${id}-text`, `${id}-row`, `${id}-errors`);
  }

  showFirstProblem() {
    this.view.tried = true;
    this.draw();
    const list = this.host.querySelector(".errorlist");
    (list?.id === "unplaced" ? list : (this.host.querySelector("[aria-invalid=true]") ?? list))?.focus();
  }
}
