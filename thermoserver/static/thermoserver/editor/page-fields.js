// The controls that the server put into the page, such as a title, tied to the document.
const NOT_TYPED = ["csrfmiddlewaretoken", "form_token"];
const NOT_KEPT = ["submit", "button", "password", "file", "checkbox", "radio"];

export class PageFields {
  constructor(editor) {
    this.editor = editor;
    const all = [...editor.form.elements].filter(({ name, type }) => name && !NOT_TYPED.includes(name) && !NOT_KEPT.includes(type));
    this.controls = all.filter((control) => !editor.areas.includes(control));
  }

  /** Not as the browser may have filled them in from an earlier visit. */
  asServed() {
    const served = ({ options, defaultValue }) => (options ? (([...options].find((each) => each.defaultSelected) ?? options[0])?.value ?? "") : defaultValue);
    return Object.fromEntries(this.controls.map((control) => [control.name, served(control)]));
  }

  typedEarly() {
    return Object.fromEntries(this.controls.filter(({ wasTyped }) => wasTyped).map(({ name, value }) => [name, value]));
  }

  listen() {
    const { editor } = this;
    for (const [part, controls] of [["fields", this.controls], ["texts", editor.areas]]) {
      for (const control of controls) {
        const how = { typing: `${part} ${control.name}`, did: `the change of “${control.labels?.[0]?.textContent.trim() ?? control.name}”` };
        control.addEventListener("input", () => editor.store.change({ ...editor.doc, [part]: { ...editor.doc[part], [control.name]: control.value } }, how));
      }
    }
  }

  show() {
    const { areas, doc, unsent } = this.editor;
    for (const control of [...this.controls, ...areas]) {
      const value = doc.fields[control.name] ?? unsent.texts[control.name];
      if (value === undefined || control.value === value) continue;
      control.value = value;
      control.dispatchEvent(new Event("change", { bubbles: true }));
    }
  }
}
