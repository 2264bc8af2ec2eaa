const root = new URL("..", import.meta.url);
const keyName = `lifebound-key ${root.pathname}`;

/** A call that failed. `faults` are those of the problem document, each with its `pointer` and `detail`. */
export class Refusal extends Error {
  constructor(status, problem) {
    super(problem.errors?.length === 1 ? problem.errors[0].detail : problem.detail);
    this.status = status;
    this.problem = problem;
    this.faults = problem.errors?.length ? problem.errors : [{ pointer: "", detail: problem.detail }];
  }
}

/** Raises "key-needed" when the service refuses the key, or the lack of one. */
export const access = new EventTarget();

export const addressOf = path => new URL(path, root).href;

export const hasKey = () => sessionStorage.getItem(keyName) !== null;

export const setKey = key => sessionStorage.setItem(keyName, key);

export async function call(path, { headers = {}, ...options } = {}) {
  const key = hasKey() ? { Authorization: `Bearer ${sessionStorage.getItem(keyName)}` } : {};
  let response;
  try {
    response = await fetch(addressOf(path), { ...options, headers: { ...headers, ...key } });
  } catch {
    throw new Refusal(0, { detail: "The service did not answer. Check that it is running, and try again." });
  }
  if (response.ok) {
    return response;
  }
  if (response.status === 401) {
    sessionStorage.removeItem(keyName);
    access.dispatchEvent(new Event("key-needed"));
  }
  // A proxy's refusal is no problem document.
  const problem = await response.json().catch(() => ({}));
  throw new Refusal(response.status, { detail: `The service answered with status ${response.status}.`, ...problem });
}

export const callForJson = async (path, options) => (await call(path, options)).json();

/** Reads a file or pasted cells as a sample. */
export function importSample(content, options = {}) {
  const headers = { "Content-Type": "application/octet-stream" };
  return callForJson(`v1/samples/import?${new URLSearchParams(options)}`, { method: "POST", headers, body: content });
}

export function submit({ route, body }) {
  const headers = { "Content-Type": "application/json" };
  return callForJson(`v1/${route}`, { method: "POST", headers, body: JSON.stringify(body) });
}

export const jobPath = id => `v1/jobs/${encodeURIComponent(id)}`;
