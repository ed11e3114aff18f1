// A table of the user's data, such as a log, that fills some inputs. The server reads it, and the user may say what
// each of its columns holds. The file itself stays in this page: only the inputs that it filled are kept and sent.
import { button, h, select } from "./dom.js";
import { icon } from "./icons.js";
import { merged } from "./json.js";
import { viewer } from "./scale.js";
import { Sending } from "./sending.js";
import { post } from "./server.js";

export class DataFile {
  /** The `file`, the `uses` that were chosen, the last `answer`, and the inputs `before` and `after` it. */
  #reading;

  constructor(editor, { title, uses, readAt }) {
    Object.assign(this, { editor, title, uses, readAt });
  }

  tool() {
    const onchange = ({ target }) => {
      const [file] = target.files;
      target.value = ""; // so that the same file can be read again, once it is mended
      if (file) this.#read({ file, uses: {} });
    };
    const input = h("input", { type: "file", id: "data-file", hidden: true, accept: ".csv,.tsv,.txt,.dat,.log,text/*", "aria-label": this.title, onchange, oninput: (event) => event.stopPropagation() });
    return [button(`${this.title}…`, () => document.getElementById("data-file").click(), { id: "read-data" }), input];
  }

  panel() {
    if (!this.#reading) return undefined;
    const { file, uses, answer: { columns = [], notes = [], messages, failure } = {}, isBusy, isOpen } = this.#reading;
    const problems = messages ?? (failure ? [failure] : []);
    const flip = () => ((this.#reading.isOpen = !isOpen), this.editor.draw());
    const close = () => ((this.#reading = undefined), this.editor.draw(), this.editor.focus("read-data"));
    const choices = columns.map(([heading, use]) => {
      const choose = (chosen) => this.#read({ ...this.#reading, uses: { ...uses, [heading]: chosen } });
      return h("label", {}, h("span", {}, heading), select(this.uses, Object.hasOwn(uses, heading) ? uses[heading] : use, choose));
    });
    return h(
      "section",
      { class: "data-file", id: "data-read", "aria-label": file.name, "aria-busy": isBusy },
      h("div", { class: "data-head" }, h("strong", {}, file.name), h("span", { role: "status" }, isBusy ? "Reading…" : problems.length ? "It has filled nothing." : notes[0]), button("Close", close, { "aria-label": `Close ${file.name}` })),
      problems.length > 0 && h("ul", { class: "errorlist", role: "alert" }, problems.map((text) => h("li", {}, text))),
      notes.length > 1 && h("ul", { class: "data-notes" }, notes.slice(1).map((text) => h("li", {}, text))),
      choices.length > 0 && button([icon("open"), "What its columns hold"], flip, { class: "fold", "aria-expanded": Boolean(isOpen) }),
      isOpen && h("div", { class: "data-columns" }, choices),
    );
  }

  async #read(wanted) {
    const { editor } = this;
    const reading = (this.#reading = { ...wanted, isBusy: true });
    editor.draw();
    await editor.lookups.settled();
    const asked = editor.inputs;
    // Another use of a column must leave nothing of the last, unless the form has been edited since.
    const before = asked === reading.after ? reading.before : asked;
    const form = JSON.stringify({ inputs: new Sending(editor.lookups).of(before), uses: reading.uses });
    const answer = await post(this.readAt, { file: reading.file, form, units: viewer.units });
    if (this.#reading !== reading) return;
    if (editor.inputs !== asked) return this.#read(reading);
    const isDoubtful = !answer.inputs || answer.columns.some(([, use]) => use === this.uses[0][0]);
    Object.assign(reading, { answer: { columns: reading.answer?.columns, ...answer }, isBusy: false, isOpen: reading.isOpen ?? isDoubtful });
    if (!answer.inputs) return editor.draw();
    const after = merged(before, Object.fromEntries(Object.entries(answer.inputs).map(([name, value]) => [name, value ?? undefined])));
    editor.store.change(editor.withInputs(after), { did: `the reading of ${reading.file.name}` });
    Object.assign(reading, { before, after: editor.inputs });
  }
}
