// One input of the document: its schema, its value, and the way to change it.
import { isEmpty, isModel, isOwnKey, join, merged } from "./json.js";
import { Scale } from "./scale.js";
import { labelAt, lower, shapeOf, titleOf } from "./schema.js";
import { wayOf } from "./ways.js";

const isElsewhere = (path) => path.startsWith("/");
const looksElsewhere = ({ shape }) => Object.values(shape.object?.properties ?? {}).some((node) => Object.keys(node["x-when"] ?? {}).some(isElsewhere));

export class Place {
  /** `write(value, how)` changes the document; `how` is as for Store.change. `held` are fields that only the server has. */
  constructor(properties) {
    Object.assign(this, { path: "", name: "", held: [] }, properties);
    const shape = shapeOf(this.editor.schema, this.node);
    this.shape = shape.objectFor ? { ...shape, object: shape.objectFor(this.fields) } : shape;
    const way = shape.ways && wayOf(this, shape.ways);
    if (way) this.shape = { ...shapeOf(this.editor.schema, way.node), ways: shape.ways, way };
  }

  get id() {
    return `in-${encodeURIComponent(this.path)}`;
  }

  get title() {
    return titleOf(this.node, this.name);
  }

  get label() {
    return this.ownLabel ?? labelAt(this.editor.schema, this.path);
  }

  get scale() {
    return new Scale(this.shape.quantity);
  }

  /** The same input, seen in another way. */
  as(properties) {
    return new Place({ ...this, ...properties });
  }

  set(value, how = {}) {
    this.editor.view.touched[this.path] = true;
    this.write(value, { did: `the change of ${lower(this.label)}`, ...how });
  }

  type(value) {
    this.set(value, { typing: this.path });
  }

  /** One of a fixed number of `items`, such as a month. Without any of them, the whole is left out. */
  item(items, index, node, name) {
    const write = (item, how) => {
      const changed = items.with(index, item ?? null);
      this.set(changed.every(isEmpty) && !this.shape.orOne ? undefined : changed, how);
    };
    const known = { value: items[index], original: this.original?.[index], needed: this.shape.orOne || !items.every(isEmpty) };
    return new Place({ editor: this.editor, parent: this, node, name, path: join(this.path, index), write, ...known });
  }

  // What follows is for a place that holds a model.

  get fields() {
    return [this.value, this.node.default].find(isModel) ?? {};
  }

  child(name) {
    const { properties, required = [] } = this.shape.object;
    const write = (value, how) => this.change({ [name]: value }, how);
    const node = properties[name] ?? {};
    const isCalledFor = this.applies(name) && (node["x-required"] || this.shape.object["x-forms"]?.[this.formIndex()].fields[0] === name);
    const known = { node, isCalledFor, needed: (required.includes(name) || isCalledFor) && !this.isPartial, original: this.original?.[name] };
    return new Place({ editor: this.editor, parent: this, name, path: join(this.path, name), value: this.fields[name], write, ...known });
  }

  /** Whether the field has a meaning beside the others, by the hints x-forms and x-when. */
  applies(name, fields = this.fields) {
    const { properties, "x-forms": forms = [] } = this.shape.object;
    const isMet = ([other, wanted]) => {
      const value = isElsewhere(other) ? this.as({ value: fields }).chosenAt(other) : (fields[other] ?? (this.applies(other, fields) ? properties[other].default : undefined));
      return wanted === true ? this.held.includes(other) || (!isEmpty(value) && value !== false) : wanted.includes(value);
    };
    const isInForm = !forms.some((form) => form.fields.includes(name)) || forms[this.formIndex(fields)].fields.includes(name);
    return name in properties && isInForm && Object.entries(properties[name]["x-when"] ?? {}).every(isMet);
  }

  /** The value, or else the default, at a path that begins at the document's root. */
  chosenAt(path) {
    if (this.parent) return this.parent.chosenAt(path);
    const place = path.slice(1).split(".").reduce((model, name) => model?.shape.object && model.child(name), this);
    return place?.value ?? place?.node.default;
  }

  /** A field that has a value is never hidden. */
  shows(name) {
    const value = this.fields[name];
    return !isOwnKey(name) && !this.held.includes(name) && (this.applies(name) || (!isEmpty(value) && value !== this.shape.object.properties[name]?.default));
  }

  has(name, fields = this.fields) {
    return !isEmpty(fields[name]) || this.held.includes(name);
  }

  formIndex(fields = this.fields) {
    const forms = this.shape.object["x-forms"] ?? [];
    const byFirst = forms.findIndex((form) => this.has(form.fields[0], fields));
    return fields.$form ?? Math.max(0, byFirst >= 0 ? byFirst : forms.findIndex((form) => form.fields.some((name) => this.has(name, fields))));
  }

  /** Whether the form has a meaning beside the other fields: a tank has no length and width. */
  offers(index) {
    return this.applies(this.shape.object["x-forms"][index].fields[0], { ...this.fields, $form: index });
  }

  /** The first of the `preferred` forms that is offered. Failing that, one whose value was put aside, or any. */
  possibleForm(preferred, kept) {
    const forms = this.shape.object["x-forms"] ?? [];
    const offered = [...forms.keys()].filter((index) => this.offers(index));
    const filled = offered.filter((index) => this.has(forms[index].fields[0], kept));
    return [...preferred, ...filled, ...offered].find((index) => offered.includes(index)) ?? preferred[0];
  }

  change(changed, how) {
    const fields = this.tidied(this, changed);
    const mayVanish = this.shape.kind === "model" && !this.isRow && !this.needed && this.parent && !this.node.default;
    this.write(mayVanish && !Object.keys(fields).length ? undefined : fields, how);
  }

  /** The fields after a change. Those that stop applying are put aside, and come back when they apply again.
   * `within` is this place in the changed document. */
  tidied(within, changed) {
    const before = this.fields;
    const after = merged(before, { ...changed, $form: undefined });
    const kept = { ...before.$kept };
    const next = within.as({ value: after }); // of a union, perhaps another model
    const wanted = changed.$form ?? (next.shape.object === this.shape.object ? (kept.$wanted ?? this.formIndex()) : next.formIndex({ ...kept, ...after }));
    const form = next.possibleForm([wanted, this.formIndex()], kept);
    if (form === wanted) delete kept.$wanted;
    else kept.$wanted = wanted;
    for (const name of Object.keys({ ...this.shape.object.properties, ...next.shape.object.properties })) {
      const [applied, applies] = [this.applies(name, before), next.applies(name, { ...after, $form: form })];
      if ((applied || "$form" in changed) && !applies && name in after && !(name in changed)) (kept[name] = after[name]), delete after[name];
      if (applies && !applied && name in kept) (after[name] ??= kept[name]), delete kept[name];
      const part = applied && applies && isModel(after[name]) && !(name in changed) && this.child(name);
      if (part && looksElsewhere(part)) after[name] = part.tidied(next.child(name), {});
    }
    return merged(after, { $form: next.formIndex(after) === form ? undefined : form, $kept: Object.keys(kept).length ? kept : undefined });
  }
}
