// A loopback stand-in for Invoicetronic, written from its OpenAPI description.
import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

export const API_KEY = "ik_test_sample0123456789";
const AUTHORIZATION = `Basic ${Buffer.from(`${API_KEY}:`).toString("base64")}`;

export function problem(response, status, detail, headers = {}) {
  response.writeHead(status, { "content-type": "application/problem+json", ...headers });
  response.end(JSON.stringify({ title: "Problem", status, detail }));
}

function json(response, body, headers = {}) {
  response.writeHead(200, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
}

function shown(item, query) {
  return query.get("include_payload") === "true" ? item : { ...item, payload: undefined };
}

function answerList(items, query, response) {
  const [page, size] = [Number(query.get("page") ?? 1), Number(query.get("page_size") ?? 100)];
  if (page < 1 || size > 200) return problem(response, 400, "bad paging");
  // The stricter reading of a filter that the description leaves open: the bound itself is left out.
  const isAfter = (name, time) => !query.has(name) || Date.parse(time) > Date.parse(query.get(name));
  const matching = items.filter(
    (item) =>
      isAfter("last_update_from", item.last_update) &&
      isAfter("document_date_from", /<Data>(.*?)</.exec(item.payload)?.[1]) &&
      ["send_id", "state"].every((name) => !query.has(name) || query.get(name) === String(item[name])),
  );
  // No order is promised unless one is asked for.
  matching.sort((a, b) => (query.get("sort") === "id" ? a.id - b.id : b.id - a.id));
  const body = matching.slice((page - 1) * size, page * size).map((item) => shown(item, query));
  if (body.length === 0) return response.writeHead(404).end();
  return json(response, body, { "Invoicetronic-Total-Count": String(matching.length) });
}

/** `intercept(url, response)` sees each request first, and returns true when it has dealt with it. */
export async function startInvoicetronic() {
  let lastId = 0;
  const api = {
    lists: { receive: [], send: [], update: [] },
    requests: [],
    intercept: (_url, _response) => false,
    env: {},
    add(list, fields) {
      const item = {
        id: ++lastId,
        last_update: new Date().toISOString(),
        encoding: "Xml",
        file_name: `IT01_${lastId}.xml`,
        ...(list === "send" && { latest_state: "Consegnato" }),
        ...fields,
      };
      api.lists[list].push(item);
      return item;
    },
  };
  const server = createServer((request, response) => {
    const url = new URL(request.url, "http://127.0.0.1");
    api.requests.push({ url, at: Date.now() });
    if (request.headers.authorization !== AUTHORIZATION)
      return problem(response, 401, `unknown key in ${request.headers.authorization}`);
    if (api.intercept(url, response)) return;
    const [, list, id] = /^\/v1\/(receive|send|update)(?:\/(\d+))?$/.exec(url.pathname) ?? [];
    if (list !== undefined && id === undefined) return answerList(api.lists[list], url.searchParams, response);
    const item = api.lists[list]?.find((candidate) => candidate.id === Number(id));
    return item === undefined ? response.writeHead(404).end() : json(response, shown(item, url.searchParams));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  api.env = {
    INVOICETRONIC_API_KEY: API_KEY,
    INVOICETRONIC_URL: `http://127.0.0.1:${server.address().port}/v1`,
    SETOFF_FEED_RETRY_SECONDS: "0.001",
  };
  return api;
}
