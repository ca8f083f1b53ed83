// Calls to the service. A key travels in a header, never in an address.

/** A failed call. `problem` is the service's problem details, or their like if it sent none. */
export class Refusal extends Error {
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

export class Api {
  /** `askForKey` is awaited after a 401, and says whether to try again. */
  constructor(base, key, askForKey = async () => false) {
    Object.assign(this, { base, key, askForKey });
  }

  url(path, query = {}) {
    const url = new URL(`v1/${path}`, this.base);
    for (const [name, value] of Object.entries(query)) if (value) url.searchParams.set(name, value);
    return url.href;
  }

  /** `body` is a value to send as JSON, or FormData. */
  async send(method, path, { query, body } = {}) {
    const isJson = body && !(body instanceof FormData);
    const headers = {
      ...(this.key && { Authorization: `Bearer ${this.key}` }),
      ...(isJson && { "Content-Type": "application/json" }),
    };
    const options = { method, headers, body: isJson ? JSON.stringify(body) : body };
    const response = await fetch(this.url(path, query), options).catch(() => {
      throw new Refusal({ status: 0, code: "unreachable" });
    });
    if (response.ok) return response;
    const { status } = response;
    if (status === 401 && (await this.askForKey())) return this.send(method, path, { query, body });
    throw new Refusal({ status, ...(await response.json().catch(() => ({}))) });
  }

  async get(path, query) {
    return (await this.send("GET", path, { query })).json();
  }

  async post(path, body, query) {
    return (await this.send("POST", path, { body, query })).json();
  }
}
