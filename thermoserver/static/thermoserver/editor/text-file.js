// Starts the form from a file in the calculator's own text format. The document's `read` says what became of the file.
import { button, h, select } from "./dom.js";
import { viewer } from "./scale.js";
import { post } from "./server.js";

const withWarnings = (doc, areKept) => ({ ...doc, fields: { ...doc.fields, text_warnings: areKept ? JSON.stringify(doc.read.warnings) : "" } });

export class TextFile {
  #file;
  #titles = [];
  #messages = [];
  /** The request whose answer is awaited. */
  #asked;

  constructor(editor, { format, job, readAt }) {
    Object.assign(this, { editor, format, noun: job, readAt });
  }

  opener() {
    const open = ({ target }) => {
      [this.#file, this.#titles] = [target.files[0], []];
      target.value = ""; // so that the same file can be opened again once it is mended
      if (this.#file) this.#read("");
    };
    return [
      h("input", { type: "file", id: "text-file", hidden: true, onchange: open }),
      button(`Open ${this.format}`, () => document.getElementById("text-file").click(), { id: "open-text" }),
    ];
  }

  panel() {
    const { read } = this.editor.doc;
    const isChoosing = this.#titles.length > 1;
    if (!read && !isChoosing && !this.#asked && !this.#messages.length) return false;
    return h(
      "div",
      { class: "text-file notice" },
      h("p", { role: "status" }, this.#status()),
      isChoosing && this.#chooser(),
      this.#messages.map((message) => h("p", { class: "notice error", role: "alert" }, message)),
      read && this.#account(read),
    );
  }

  #status() {
    const { read } = this.editor.doc;
    if (this.#asked) return `Reading ${this.#file.name}…`;
    if (read) return `Started from “${read.title}” in ${read.file}.`;
    return this.#titles.length > 1 ? `${this.#file.name} has ${this.#titles.length} ${this.noun}s.` : `${this.#file.name} was not read.`;
  }

  #chooser() {
    const { read } = this.editor.doc;
    const choices = [["", `Choose a ${this.noun}`], ...this.#titles.map((title) => [title, title])];
    const shown = this.#asked?.job ?? (read?.file === this.#file.name ? read.title : "");
    return select(choices, shown, (job) => job && this.#read(job), { id: "text-job", "aria-label": `The ${this.noun} to read` });
  }

  #account({ warnings, needs }) {
    const lacking = needs.filter(({ field }) => !this.editor.inputs[field]);
    const list = (level) => h("ul", { key: level }, warnings.filter((each) => each.level === level).map(({ message }) => h("li", {}, message)));
    const count = warnings.filter(({ level }) => level === "note").length;
    return [
      lacking.map(({ message }) => h("p", { class: "needed" }, h("strong", {}, message))),
      count < warnings.length && list("warning"),
      count > 0 && h("details", {}, h("summary", {}, `What else was assumed or left out (${count})`), list("note")),
      warnings.length > 0 && this.#keeper(),
    ];
  }

  /** What was left out may since have been added by hand. */
  #keeper() {
    const { doc, store } = this.editor;
    const onchange = ({ target }) => store.change(withWarnings(doc, target.checked), { did: "the choice to keep the list" });
    return h("label", {}, h("input", { type: "checkbox", checked: Boolean(doc.fields.text_warnings), onchange }), " Keep this list with the run");
  }

  async #read(job) {
    const asked = { job };
    const { editor } = this;
    [this.#asked, this.#messages] = [asked, []];
    editor.draw();
    const reply = await post(this.readAt, { file: this.#file, job, units: viewer.units });
    if (this.#asked !== asked) return;
    this.#asked = undefined;
    this.#titles = reply.titles ?? this.#titles;
    if (!reply.titles) this.#messages = reply.messages ?? [reply.failure ?? reply.detail];
    if (!reply.job) return editor.draw();
    const { title, inputs, warnings, needs } = reply.job;
    // What was chosen for one job holds for the next, but an example's is not this site's.
    const kept = editor.doc.read ? needs.filter(({ field }) => field in editor.inputs).map(({ field }) => [field, editor.inputs[field]]) : [];
    const doc = { ...editor.startedFrom({ ...Object.fromEntries(kept), ...inputs }), read: { file: this.#file.name, title, warnings, needs } };
    editor.store.change(withWarnings(doc, true), { did: "opening the file" });
  }
}
