// Between what a field shows and what the document holds: a number in SI, or the typed text with its unit.
// Showing never alters the document, so no digit drifts when the units change. The server reads every unit.
import { embedded } from "./dom.js";
import { same } from "./json.js";

export const viewer = embedded("viewer");

const UNIT_SIGN = /[\p{L}°%‰'’′"”″]/u;
const WITHIN_A_NUMBER = /(?<=[\p{Nd}.,])e(?=[+\-−–]?\p{Nd})|(?<=\p{Nd})['’′](?=\p{Nd}{3})/giu; // 1e-3, 1'200
const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$/;
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const ROUNDING = 1e-12;
// Examples are written in these too. They are converted, so that a number typed over one has the unit that was on show.
const OTHER_METRIC = { m: { mm: 1e3, cm: 1e2 }, Pa: { MPa: 1e-6, bar: 1e-5 } };

/**
 * Whether `text` has digits and no unit, and so takes its field's. It looks for a unit, not for the spellings of a number:
 * one that it missed would reach the server as SI.
 */
function isBare(text) {
  const plain = text.replaceAll("˚", "°").normalize("NFKC");
  return /\p{Nd}/u.test(plain) && !UNIT_SIGN.test(plain.replace(WITHIN_A_NUMBER, ""));
}

function plainNumber(text) {
  const pointed = text.replace("−", "-").replace(",", ".");
  return PLAIN.test(pointed) && !AMBIGUOUS.test(text) && Number.isFinite(Number(pointed)) ? Number(pointed) : undefined;
}

export class Scale {
  constructor(quantity) {
    const si = { unit: quantity.unit, factor: 1, offset: 0 };
    const handier = viewer.handier[quantity.kind];
    const metric = handier ? { unit: handier[0], factor: handier[1], offset: 0 } : si;
    const imperial = quantity.ip_unit !== quantity.unit ? { unit: quantity.ip_unit, factor: quantity.ip_scale, offset: quantity.ip_offset } : metric;
    const shown = viewer.units === "ip" ? imperial : metric;
    const others = Object.entries(OTHER_METRIC[quantity.unit] ?? {}).map(([unit, factor]) => ({ unit, factor, offset: 0 }));
    Object.assign(this, shown, { stored: quantity.unit, known: [shown, si, metric, imperial, ...others], digits: shown === metric ? 14 : 6 });
  }

  /** The value in SI, if that can be told without the server. */
  number(value) {
    if (typeof value !== "string") return typeof value === "number" ? value : undefined;
    const { unit, factor, offset } = this.known.find((each) => value.endsWith(` ${each.unit}`)) ?? { factor: 1, offset: 0 };
    const number = plainNumber(unit ? value.slice(0, -unit.length - 1) : value);
    return number === undefined ? undefined : (number - offset) / factor;
  }

  show(value) {
    if (typeof value !== "string" && typeof value !== "number") return value === undefined || value === null ? "" : JSON.stringify(value);
    if (typeof value === "string") {
      const typed = value.endsWith(` ${this.unit}`) ? value.slice(0, -this.unit.length - 1) : this.unit === this.stored && value;
      if (typed && isBare(typed)) return typed;
      if (this.number(value) === undefined) return isBare(value) ? `${value} ${this.stored}` : value;
    }
    // What was typed in inches has more digits in millimetres than anybody reads.
    const digits = typeof value === "string" ? 6 : this.digits;
    const shown = this.number(value) * this.factor + this.offset;
    return String(Number((this.offset ? Number(shown.toFixed(10)) : shown).toPrecision(digits)));
  }

  /** Whether the text of `value` carries a unit of its own, or is no number. */
  hasOwnUnit(value) {
    return this.show(value) !== "" && !isBare(this.show(value));
  }

  withUnit(value) {
    return this.hasOwnUnit(value) ? this.show(value) : `${this.show(value)} ${this.unit}`.trim().replace(/ °$/, "°");
  }

  read(typed) {
    const text = typed.trim();
    if (!isBare(text)) return text || undefined;
    if (this.unit !== this.stored) return `${text} ${this.unit}`;
    return PLAIN.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
  }

  same(one, other) {
    const [a, b] = [this.number(one), this.number(other)];
    return same(one, other) || Math.abs(a - b) <= ROUNDING * Math.abs(a);
  }

  /** A figure worked out here, such as a total, as the server's pages would write it. */
  rounded(number) {
    const shown = number * this.factor + this.offset;
    const text = Math.abs(shown) >= 1000 ? shown.toFixed(0) : String(Number(shown.toPrecision(4)));
    return Math.abs(shown) >= 10_000 ? text.replace(/\B(?=(\d{3})+$)/g, "\u00a0") : text;
  }
}
