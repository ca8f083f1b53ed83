// Which quote stands beside a form, while replies arrive in any order and the form keeps changing.

import { problemOf } from "../core/problems.js";

export class LivePrice {
  /** The last good quote. */
  quote;
  /** Whether the button asked for that quote, rather than the typing. */
  wasPressed = false;
  /** Called whenever a reply has been taken in. */
  onreply = () => {};

  // Requests are compared as JSON text, so a change that is undone is no change.
  #typed;
  #priced;
  #refused;
  #problem;
  // What has been asked and not yet answered. Asking it again would only use up the rate limit.
  #underWay = new Set();

  /** Note the request that the form holds; undefined while it cannot be read. */
  type(request) {
    this.#typed = JSON.stringify(request);
  }

  /** Note that something outside the form has changed, so that the quote is no longer its own. */
  outdate() {
    this.#priced = null;
    this.#underWay = new Set();
  }

  /** Whether the quote is that of the form as it stands. */
  get isCurrent() {
    return this.quote !== undefined && this.#priced === this.#typed;
  }

  /** Why the service would not price the form as it stands; undefined if it has not refused. */
  get problem() {
    return this.#refused === this.#typed ? this.#problem : undefined;
  }

  /** Price what was typed. A reply to anything that the form no longer holds is dropped. */
  async follow(preview) {
    const asked = this.#typed;
    if (!asked || this.isCurrent || this.#underWay.has(asked)) return;
    const underWay = this.#underWay.add(asked);
    const isWanted = () => underWay === this.#underWay && asked === this.#typed && !this.isCurrent;
    try {
      const quote = await preview(JSON.parse(asked));
      if (isWanted()) this.#take(quote, asked, false);
    } catch (error) {
      const problem = problemOf(error);
      if (isWanted()) this.#refuse(problem, asked);
    } finally {
      underWay.delete(asked);
    }
  }

  /** Price for the button. Its reply is dropped only if that of later typing has overtaken it. */
  async press(price, request) {
    const asked = JSON.stringify(request);
    const underWay = this.#underWay.add(asked);
    try {
      const quote = await price(request);
      const priced = underWay === this.#underWay ? asked : null; // Null if outdated meanwhile.
      if (priced === this.#typed || !this.isCurrent) this.#take(quote, priced, true);
    } catch (error) {
      this.#refuse(problemOf(error), asked);
      throw error;
    } finally {
      underWay.delete(asked);
    }
  }

  #take(quote, asked, wasPressed) {
    Object.assign(this, { quote, wasPressed });
    this.#priced = asked;
    this.#problem = undefined;
    this.onreply();
  }

  #refuse(problem, asked) {
    this.#refused = asked;
    this.#problem = problem;
    this.onreply();
  }
}
