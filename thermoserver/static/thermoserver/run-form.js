// The form of a new run. Its document also holds a study: `marks` on the inputs that are varied, or `alternatives` of
// which the `current` one is on show, the `settings` of its method, and in `plan` whatever else the study asks for.
import { DataFile } from "./editor/data-file.js";
import { button, embedded } from "./editor/dom.js";
import { Editor } from "./editor/editor.js";
import { entriesKept, isWithin, merged, parsed, withMovedKeys } from "./editor/json.js";
import { linking } from "./editor/link-picker.js";
import { viewer } from "./editor/scale.js";
import { labelAt } from "./editor/schema.js";
import { TextFile } from "./editor/text-file.js";
import { addAlternative, checkNames, choose, withTabs } from "./study/alternatives.js";
import { alternativesOf, casesOf } from "./study/cases.js";
import { marksOf, placeInMarks, planOf, settingsOf } from "./study/marks.js";
import { otherMarks, variation } from "./study/variation.js";

const setup = embedded("setup");

class RunEditor extends Editor {
  results = setup.values;
  numericResults = setup.values.filter((each) => each.quantity.kind !== "text");
  offersAllResults = false;
  resultsAt = setup.resultsAt;
  marksOnShow = new Set();
  dataFile = setup.dataFile && new DataFile(this, setup.dataFile);
  textFile = setup.textFile && new TextFile(this, setup.textFile);

  get previewNote() {
    const { alternatives, current, texts } = this.doc;
    return alternatives.length && !texts ? `Preview of “${alternatives[current].name}”. It is not stored yet.` : "Preview. It is not stored yet.";
  }

  get inputs() {
    return this.doc.alternatives[this.doc.current]?.inputs ?? this.doc.inputs;
  }

  withInputs(inputs, { moves = [] } = {}) {
    const { alternatives, current, marks, settings } = this.doc;
    const [aim] = Object.keys(withMovedKeys({ [settings?.value]: true }, moves)); // it may be an input, and follows its row
    const changed = alternatives.length ? { alternatives: alternatives.with(current, { ...alternatives[current], inputs }) } : { inputs };
    return { ...this.doc, ...changed, marks: withMovedKeys(marks, moves), ...(settings?.value in marks && { settings: merged(settings, { value: aim }) }) };
  }

  fromTexts(texts) {
    const [inputs, whole] = [texts.inputs, texts.plan].map((text) => parsed(text ?? ""));
    if (!inputs || !whole) return undefined;
    const { vary, seek, uncertain, optimise, cases, ...plan } = whole;
    const alternatives = Array.isArray(cases) ? alternativesOf(this.schema, inputs, cases.map(Object)) : [];
    return { inputs: alternatives.length ? {} : inputs, marks: marksOf(this.schema, { vary, seek, uncertain, optimise }), settings: settingsOf({ uncertain, optimise }), alternatives, current: 0, plan };
  }

  values(sending) {
    const { alternatives } = this.doc;
    checkNames(alternatives, sending);
    const each = alternatives.map(({ name, inputs }, alternative) => ({ name, inputs: sending.of(inputs, "", { alternative }) }));
    const { inputs, cases } = each.length ? casesOf(each) : { inputs: sending.of(this.inputs) };
    const methods = merged(planOf(this, each.length > 0, sending), { cases });
    const { plot, ...others } = this.doc.plan;
    const plan = { ...entriesKept(others, (_, value) => value !== null), ...methods };
    return { inputs, plan: Object.keys(plan).length ? { ...plan, plot: plot ?? undefined } : undefined };
  }

  circumstances() {
    const { fields, alternatives, current, texts } = this.doc;
    return { team: fields.team, opened: fields.opened, ...(alternatives.length && !texts && { case: current }) };
  }

  onShow(problems) {
    if (this.doc.texts) return problems;
    const own = problems.filter(({ alternative = this.doc.current }) => alternative === this.doc.current);
    return own.map((problem) => ({ ...problem, field: placeInMarks(problem.field, this.doc) }));
  }

  problemsElsewhere() {
    return this.faults.filter(({ alternative = this.doc.current }) => alternative !== this.doc.current).map(({ alternative, field, label, message }) => ({
      id: `in-${encodeURIComponent(field)}`,
      label: [this.doc.alternatives[alternative]?.name || "Unnamed", label ?? labelAt(this.schema, field)].filter(Boolean).join(": "),
      message,
      go: () => choose(this, alternative),
    }));
  }

  showFirstProblem() {
    if (!this.onShow(this.faults).length) this.problemsElsewhere()[0]?.go();
    super.showFirstProblem();
  }

  variation(place) {
    return variation(place);
  }

  linking(place) {
    return linking(place);
  }

  isVaried(path) {
    return Object.keys(this.doc.marks).some((marked) => isWithin(marked, path));
  }

  around(fields) {
    const all = [this.textFile?.panel(), this.dataFile?.panel(), this.doc.alternatives.length ? withTabs(this, fields) : fields, otherMarks(this)];
    this.marksOnShow.clear();
    return all;
  }

  startedFrom(inputs) {
    return merged({ ...this.withInputs(inputs), marks: {}, settings: {}, fields: { ...this.doc.fields, text_warnings: "" } }, { texts: undefined, read: undefined });
  }

  starts() {
    const startFrom = (inputs) => () => this.startedFrom(inputs);
    return [...setup.examples.map(({ title, inputs }) => [title, startFrom(inputs)]), ["An empty form", startFrom({})]];
  }

  tools() {
    const compare = !this.doc.alternatives.length && button("Compare alternatives", () => addAlternative(this), { id: "compare" });
    return !this.doc.texts && [this.textFile?.opener(), this.dataFile?.tool(), compare];
  }

  draw() {
    super.draw();
    const label = this.unsent.texts.plan.trim() ? "Calculate the study" : "Calculate";
    const submit = document.getElementById("calculate");
    if (submit.value !== label) submit.value = label;
  }
}

const form = document.getElementById("run-form");
new RunEditor({
  ...setup,
  isPosted: viewer.isPosted,
  form,
  host: document.getElementById("editor"),
  panel: document.getElementById("preview"),
  plain: document.getElementById("as-json"),
  areas: [form.elements.inputs, form.elements.plan],
}).start();
