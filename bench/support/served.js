import { spawn } from "node:child_process";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { operationNamed } from "../../dist/operations/catalogue.js";
import { routeOf } from "../../dist/operations/operation.js";
import { hasBody } from "../../dist/operations/wire.js";
import { cleanEnvironment } from "../../scripts/clean-environment.js";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** A `setoff serve` in a process of its own, on loopback, and a plain HTTP client for it. */
export class Served {
  log = "";

  static async start(env, args = []) {
    const served = new Served();
    const command = [MAIN, "serve", "--port", "0", "--json", ...args];
    served.child = spawn(process.execPath, command, { cwd: tmpdir(), env: cleanEnvironment(env) });
    served.closed = once(served.child, "close");
    served.child.stderr.setEncoding("utf8").on("data", (text) => {
      served.log += text;
    });
    for await (const line of createInterface({ input: served.child.stdout })) {
      served.url = /"url": "(.*)"/.exec(line)?.[1];
      if (served.url) return served;
    }
    await served.closed;
    throw new Error(`the server ended before it listened: ${served.log}`);
  }

  /** Gives its exit code. */
  async stop(signal = "SIGTERM") {
    this.child.kill(signal);
    return (await this.closed)[0];
  }

  /** Gives `status`, `headers`, `text` and, if that is JSON, `json`. */
  async fetch(token, path, { headers, ...init } = {}) {
    const authorization = token ? { authorization: `Bearer ${token}` } : {};
    const response = await fetch(this.url + path, { ...init, headers: { ...authorization, ...headers } });
    const text = await response.text();
    const isJson = response.headers.get("content-type")?.startsWith("application/json");
    return { status: response.status, headers: response.headers, text, json: isJson ? JSON.parse(text) : undefined };
  }

  /** Sends one request for the operation. `files` has a name and a content, text or a Blob, for each field. */
  async send(token, name, input = {}, { files, key, query } = {}) {
    const { method, path, fields } = routeOf(await operationNamed(name));
    const rest = Object.fromEntries(Object.entries(input).filter(([field]) => !fields.includes(field)));
    const search = new URLSearchParams({ ...(hasBody(method) ? {} : rest), ...query });
    const url = `${path.replace(/{(\w+)}/g, (_, field) => encodeURIComponent(input[field]))}?${search}`;
    const headers = key ? { "idempotency-key": key } : {};
    if (!hasBody(method)) return this.fetch(token, url, { method, headers });
    if (files) return this.fetch(token, url, { method, headers, body: formOf(rest, files) });
    const json = { "content-type": "application/json" };
    return this.fetch(token, url, { method, headers: { ...headers, ...json }, body: JSON.stringify(rest) });
  }

  /** As `send`, and for a job its end: then `status` and `json` are those that its result or its error would have had. */
  async ask(token, name, input, options = {}) {
    const isJob = (await operationNamed(name)).kind === "job";
    const query = { ...options.query, ...(isJob && { wait: 300 }) };
    const answer = await this.send(token, name, input, { ...options, query });
    if (answer.status !== 202) return answer;
    const { result, error, error_status } = answer.json;
    return { ...answer, job: answer.json, status: error_status ?? 200, json: error ? { error } : result };
  }

  /** The output of an operation that must succeed. */
  async get(token, name, input, options) {
    const { status, json, text } = await this.ask(token, name, input, options);
    if (status !== 200) throw new Error(`${name} gave ${status}: ${text}`);
    return json ?? text;
  }
}

function formOf(fields, files) {
  const form = new FormData();
  for (const [field, value] of Object.entries(fields)) {
    form.append(field, typeof value === "string" ? value : JSON.stringify(value));
  }
  for (const [field, [name, content]] of Object.entries(files)) form.append(field, new Blob([content]), name);
  return form;
}
