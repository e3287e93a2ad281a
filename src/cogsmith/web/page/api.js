// Calls to the server.

/** Whatever went wrong, as faults `{key, problem, remedy}`. */
export class Failure extends Error {
  constructor(faults) {
    super(faults.map(sentence).join(" "));
    this.faults = faults;
  }
}

export const failure = (problem, remedy = "") => new Failure([{ key: "", problem, remedy }]);

export const sentence = ({ problem, remedy }) =>
  [problem, remedy].filter(Boolean).map((text) => (/[.?!]$/.test(text) ? text : `${text}.`)).join(" ");

const OWN_FAULT = "This is a fault in Cogsmith. Please report it with the design";
const failureOf = ({ faults, message }) =>
  faults ? new Failure(faults) : Object.assign(failure(`Internal error: ${message}`, OWN_FAULT), { canRetry: true });

export function faultsOf(error) {
  if (!error.faults) console.error(error);
  return error.faults ?? failureOf(error).faults;
}

function lostServer(error) {
  if (error.name === "AbortError") throw error;
  const remedy = "Start it again with `cogsmith web`. Your design is kept in this browser";
  throw Object.assign(failure("The server does not answer", remedy), { canRetry: true, isLost: true });
}

export async function call(route, body, signal) {
  const sent = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`/api/${route}`, { ...sent, signal }).catch(lostServer);
  if (!response.ok) throw failureOf(await response.json().catch(() => ({ message: response.statusText })));
  return response;
}

export const ask = async (...request) => (await call(...request)).json();

export async function fetchScene(request, signal, onProgress, onRows = () => {}) {
  const reader = (await call("scene", request, signal)).body.getReader();
  const decoder = new TextDecoder();
  let [started, answer] = ["", null];
  while (!answer) {
    const { value, done } = await reader.read().catch(lostServer);
    if (done) break;
    const lines = decoder.decode(value, { stream: true }).split("\n");
    lines[0] = started + lines[0];
    started = lines.pop();
    for (const message of lines.map((line) => JSON.parse(line))) {
      if (message.progress) onProgress(message.progress);
      else if (message.rows) onRows(message.rows);
      else answer = message;
    }
  }
  if (!answer?.scene) throw failureOf(answer ?? { message: "the answer broke off" });
  return answer.scene;
}

const schemas = new Map();

export async function schemaOf(kind) {
  if (!schemas.has(kind)) schemas.set(kind, await ask(`kinds/${encodeURIComponent(kind)}`));
  return schemas.get(kind);
}
