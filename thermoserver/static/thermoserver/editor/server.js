// Questions to the server. One that gets no proper answer gives `failure`, which says why.
import { viewer } from "./scale.js";

const MOST_REMEMBERED = 500;
const FRESH_FOR = 10_000;
const SIGNED_OUT = { failure: "Your sign-in has ended. What you typed is safe.", signedOut: true };

/** The cookie's, because a sign-in in another tab outdates the page's. */
export const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1];

async function ask(address, options) {
  if (options && !csrfToken()) return SIGNED_OUT;
  try {
    const reply = await fetch(address, { redirect: "manual", ...options });
    return reply.type === "opaqueredirect" || reply.status === 401 ? SIGNED_OUT : await reply.json();
  } catch {
    return { failure: "The server does not answer. What you typed is safe." };
  }
}

export function post(address, fields) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.set(name, value);
  return ask(address, { method: "POST", headers: { "X-CSRFToken": csrfToken() }, body });
}

export const postJson = (address, body) =>
  ask(address, { method: "POST", headers: { "X-CSRFToken": csrfToken(), "Content-Type": "application/json" }, body: JSON.stringify(body) });

export const pick = (kind, query) => ask(`${viewer.routes[kind].pick}?${new URLSearchParams({ ...query, units: viewer.units })}`);

/** Answers that the form is drawn from. Each is undefined until it arrives, and `arrived` is called then. */
export class Lookups {
  #answers = new Map();
  #pending = new Map();

  /** `revised(name)` is called when a record is no longer what it was when it was last asked for. */
  constructor(arrived, revised) {
    Object.assign(this, { arrived, revised });
  }

  record(kind, name, home) {
    return this.#look(`record ${kind} ${home} ${name}`, () => pick(kind, { name, home }));
  }

  /** The runs that may feed an input, or what one link stands for. */
  results(address, query) {
    const search = new URLSearchParams({ ...query, units: viewer.units });
    return this.#look(`results ${search}`, () => ask(`${address}?${search}`));
  }

  /** Of a list that was typed or pasted. */
  numbers({ $draft, $list }) {
    const list = JSON.stringify($list);
    return this.#look(`numbers ${list} ${$draft}`, () => post(viewer.readNumbers, { text: $draft, list, units: viewer.units }));
  }

  async settled() {
    while (this.#pending.size) await Promise.all(this.#pending.values());
  }

  /** Failures are asked again, and so are records and runs, which colleagues may have changed: the older answers, or with `records` all. */
  renew({ records = false } = {}) {
    const isOld = ({ time }) => records || performance.now() > time + FRESH_FOR;
    for (const [key, entry] of this.#answers) entry.outdated ||= entry.answer.failure || (/^(record|results)/.test(key) && isOld(entry));
  }

  #look(key, question) {
    const entry = this.#answers.get(key);
    if ((!entry || entry.outdated) && !this.#pending.has(key)) this.#pending.set(key, question().then((answer) => this.#note(key, answer)));
    return entry?.answer;
  }

  #note(key, answer) {
    const earlier = this.#answers.get(key)?.answer;
    if (this.#answers.size >= MOST_REMEMBERED) this.#answers.delete([...this.#answers.keys()].find((each) => each.startsWith("numbers")));
    this.#answers.set(key, { answer: answer.failure && earlier ? earlier : answer, time: performance.now() });
    this.#pending.delete(key);
    if (earlier?.version && !answer.failure && answer.version !== earlier.version) this.revised(earlier.name);
    this.arrived();
  }
}
