// The answer beside the form. It is that of the document as it stands, or it is greyed and says why.
import { button, classes, h, patch } from "./dom.js";

const MOST_LISTED = 5;
const CHART_HEIGHT = 200;

export class Preview {
  #last;
  #drawnChart;
  #charting = Promise.resolve();
  #byContent = new Map();
  #byPath = new Map();

  constructor(editor, panel) {
    Object.assign(this, { editor, panel });
  }

  get #isCurrent() {
    return Boolean(this.editor.checker.reply?.headlines);
  }

  /** The latest answer that had figures. */
  get #shown() {
    return (this.#last = this.#isCurrent ? this.editor.checker.reply : this.#last);
  }

  /** The names of the values that the latest answer had, if there has been one. */
  get given() {
    return this.#shown?.given;
  }

  edited(isTyping) {
    if (!isTyping) this.#byPath.clear();
  }

  /** The calculated cells of a row of the list at `path`; without a row, the list's columns. An outdated row keeps its own. */
  resultsOf(path, row) {
    const table = this.#shown?.rows[path];
    if (!row || !table) return row ? undefined : table;
    const content = `${path} ${JSON.stringify(row.value)}`;
    const found = this.#isCurrent ? table.rows[row.index] : (this.#byContent.get(content) ?? this.#byPath.get(row.path));
    if (this.#isCurrent) (this.#byContent.set(content, found), this.#byPath.set(row.path, found));
    return found && { ...found, isCurrent: this.#isCurrent && !this.#shown.partial };
  }

  draw() {
    const { panel, editor } = this;
    const { reply } = editor.checker;
    const shown = this.#shown;
    const problems = [...editor.problems.placed, ...(editor.problemsElsewhere?.() ?? [])];
    const isSettled = this.#isCurrent || Boolean(reply?.checked);
    const figure = ({ label, text, unit }) => h("div", {}, h("dt", {}, label), h("dd", {}, `${text} `, h("span", { class: "unit" }, unit)));
    const picture = shown?.drawing ?? shown?.chart;
    panel.className = classes("preview", { stale: !isSettled, waiting: !reply && !problems.length, partial: shown?.partial });
    patch(panel, [
      h("div", { class: "answer" }, shown && h("dl", { class: "headlines" }, shown.headlines.map(figure)), h("p", { class: "why", role: "status" }, this.#why(reply, problems))),
      problems.length > 0 && h("ul", { class: "faults" }, problems.slice(0, MOST_LISTED).map((problem) => h("li", {}, this.#link(problem)))),
      picture && h("figure", { class: "picture" }, shown.drawing ? h("div", { class: "section", svg: picture.svg }) : h("div", { class: "plot", foreign: true }), h("figcaption", { class: "hint" }, picture.title ?? picture.description)),
      ...(shown?.warnings ?? []).map((text) => h("p", { class: "notice warning" }, text)),
    ]);
    this.#chart(shown?.chart);
  }

  #why(reply, problems) {
    if (reply?.signedOut) return [reply.failure, " ", button("Sign in again", () => location.reload(), { class: "link" })];
    if (reply?.failure) return reply.failure;
    const count = problems.length;
    const lead = this.#last ? "Not up to date" : "No answer yet";
    if (count && !this.#isCurrent) return `${lead}: ${count > 1 ? `${count} inputs need` : "an input needs"} your attention.`;
    if (!reply) return "Calculating…";
    return reply.notice ?? reply.partial ?? this.editor.previewNote;
  }

  #link(problem) {
    const go = () => (problem.go?.(), this.editor.showProblem(problem));
    return button([problem.label && h("strong", {}, `${problem.label}: `), problem.message], go, { class: classes("fault", { gentle: problem.isQuiet }) });
  }

  /** Vega is loaded only now, and draws one chart at a time, so that the latest comes last. */
  #chart(spec) {
    if (!spec || spec === this.#drawnChart) return;
    this.#drawnChart = spec;
    const drawLatest = async () => {
      const { draw } = await import("../charts.js");
      const plot = this.panel.querySelector(".plot");
      if (plot && spec === this.#drawnChart) await draw(plot, { ...spec, height: CHART_HEIGHT });
    };
    this.#charting = this.#charting.then(drawLatest, drawLatest);
  }
}
