// A tape, what the user has said about it, and how the service then reads it.

import { problemOf } from "../core/problems.js";
import { formData } from "./uploads.js";

export class TapeReading {
  /** Corrected columns and answered questions, as form fields. They belong to this file alone. */
  answers = {};
  /** The latest preview, or else the problem that there was with it. */
  preview;
  problem;
  #asked;
  #pending;

  constructor(file) {
    this.file = file;
  }

  /** An empty `meaning` leaves the column out. */
  correct(key, meaning, unit) {
    const columns = this.answers.columns ? JSON.parse(this.answers.columns) : {};
    columns[key] = unit ? `${meaning}:${unit}` : meaning;
    this.answers.columns = JSON.stringify(columns);
  }

  /**
   * Bring the preview up to date with these form fields. A tape can be large, so it is not sent
   * twice with the same ones. A reply that a later call has overtaken is dropped.
   */
  read(api, options) {
    const fields = { ...options, ...this.answers };
    const asked = JSON.stringify(fields);
    if (asked === this.#asked && !this.problem) return this.#pending;
    this.#asked = asked;
    const settle = (preview, problem) => {
      if (asked !== this.#asked) return this.#pending;
      Object.assign(this, { preview, problem });
      return undefined;
    };
    this.#pending = api
      .post("portfolios/preview", formData(this.file, fields))
      .then(settle, (error) => settle(this.preview, problemOf(error)));
    return this.#pending;
  }
}
