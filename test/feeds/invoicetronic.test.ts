import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { API_KEY, problem, startInvoicetronic } from "./support/invoicetronic-server.js";
import { pull } from "./support/pulling.js";
import { fattura } from "./support/samples.js";
import { base64, envelope } from "./support/wrappers.js";

const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();
const upTo = (count) => Array.from({ length: count }, (_, index) => String(index + 1));
const isPage = (url, page) => url.pathname === "/v1/receive" && url.searchParams.get("page") === String(page);

async function withReceived(count, fields = {}) {
  const api = await startInvoicetronic();
  for (const number of upTo(count)) api.add("receive", { payload: fattura({ number }), ...fields });
  return api;
}

/** Makes the next requests go wrong, one way each. */
function misbehave(api, ...faults) {
  api.intercept = (_, response) => {
    const fault = faults.shift();
    fault?.(response);
    return fault !== undefined;
  };
}

describe("pulling from Invoicetronic", () => {
  it("reads every page of both lists, in any encoding, and never filters on unread", async () => {
    const api = await withReceived(300);
    api.add("send", { encoding: "Base64", payload: base64(envelope(fattura({ number: "301" }))) });
    const { numbers, documents, warnings } = await pull(api.env);
    expect(numbers).toEqual(upTo(301));
    expect(documents[0]).toMatchObject({
      source: "invoicetronic/receive/1/IT01_1.xml",
      seller: { name: "Caffè dell’Orso Srl" },
    });
    expect(api.requests.filter(({ url }) => url.searchParams.has("unread"))).toEqual([]);
    expect(warnings).toEqual([expect.stringContaining("sandbox"), expect.stringContaining("account credit")]);
  });

  it("goes on past a payload that cannot be read", async () => {
    const api = await withReceived(1, { payload: "<broken" });
    api.add("receive", { payload: null });
    api.add("receive", { payload: fattura() });
    expect((await pull(api.env)).documents.map(({ kind }) => kind)).toEqual(["error", "error", "debt"]);
  });

  it("catches a late document by the overlap, and an older one only by a full re-read", async () => {
    const api = await withReceived(1, { last_update: daysAgo(30) });
    const cursor = new Map();
    await pull(api.env, cursor);
    api.add("receive", { payload: fattura({ number: "late" }), last_update: daysAgo(2) });
    api.add("receive", { payload: fattura({ number: "very late" }), last_update: daysAgo(10) });
    expect((await pull(api.env, cursor)).numbers).toEqual(["late"]);
    expect((await pull(api.env)).numbers).toEqual(["1", "late", "very late"]);
  });

  it.each(["Scartato", "RifiutatoDalDestinatario"])(
    "makes no debt of an invoice that is %s, then or later",
    async (state) => {
      const api = await startInvoicetronic();
      api.add("send", { payload: fattura({ number: "1" }), last_update: daysAgo(30), latest_state: state });
      const sent = api.add("send", {
        payload: fattura({ number: "2" }),
        last_update: daysAgo(30),
        latest_state: "Inviato",
      });
      const cursor = new Map();
      expect((await pull(api.env, cursor)).documents).toMatchObject([
        { kind: "no-debt", refused: true },
        { kind: "debt", notice: { says: "submitted" } },
      ]);
      api.add("update", { send_id: sent.id, state: "Consegnato" });
      api.add("update", { send_id: sent.id, state });
      api.add("update", { send_id: 999, state });
      expect((await pull(api.env, cursor)).documents).toMatchObject([
        { notice: { number: "2", says: "accepted" } },
        { number: "2", kind: "no-debt", refused: true },
        { kind: "held" },
      ]);
    },
  );

  it("misses nothing when an item is deleted between two pages", async () => {
    const api = await withReceived(129);
    api.intercept = (url) => {
      if (isPage(url, 2) && api.lists.receive.length === 129) api.lists.receive.shift();
      return false;
    };
    expect(new Set((await pull(api.env)).numbers)).toEqual(new Set(upTo(129)));
  });

  it("goes on from the last stored page after a failure", async () => {
    const api = await withReceived(200);
    api.intercept = (url, response) => isPage(url, 2) && !problem(response, 500, "down");
    const [cursor, seen] = [new Map(), []];
    await expect(pull(api.env, cursor, seen)).rejects.toThrow("gave up after 7 attempts");
    api.intercept = () => false;
    expect((await pull(api.env, cursor, seen)).numbers).toEqual(upTo(200));
  });

  it("misses nothing when ten invoices expire and twelve arrive before a failed pull is resumed", async () => {
    const api = await withReceived(300);
    api.intercept = (url, response) => isPage(url, 2) && !problem(response, 400, "down");
    const [cursor, seen] = [new Map(), []];
    await expect(pull(api.env, cursor, seen)).rejects.toThrow("down");
    api.intercept = () => false;
    api.lists.receive.splice(0, 10);
    for (const number of upTo(312).slice(300)) api.add("receive", { payload: fattura({ number }) });
    expect((await pull(api.env, cursor, seen)).numbers).toEqual(upTo(312));
  });

  it("gives once every item that stays, however many leave and arrive between requests", async () => {
    const api = await startInvoicetronic();
    const change = fc.record({ at: fc.nat(300), leave: fc.nat(300), arrive: fc.nat(150) });
    const property = fc.asyncProperty(fc.nat(600), fc.array(change, { maxLength: 5 }), async (count, changes) => {
      const arrive = (more) => upTo(more).map(() => api.add("receive", { payload: null }));
      api.lists.receive = [];
      arrive(count);
      api.intercept = (url) => {
        const { at = 0, leave = 0, arrive: more = 0 } = (url.pathname === "/v1/receive" && changes.pop()) || {};
        api.lists.receive.splice(at, leave);
        return !arrive(more);
      };
      const ids = (await pull(api.env)).documents.map(({ source }) => Number(source.split("/")[2]));
      const staying = new Set(api.lists.receive.map(({ id }) => id));
      expect(ids.filter((id) => staying.has(id))).toEqual([...staying]);
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it("takes the marks of the first release, and begins its unfinished pass again", async () => {
    const api = await withReceived(130);
    api.add("send", { payload: fattura({ number: "old" }), last_update: daysAgo(30) });
    const cursor = new Map([
      ["receive", JSON.stringify({ since: null, startedAt: Date.now(), offset: 128, total: 130 })],
      ["send", JSON.stringify({ since: Date.parse(daysAgo(4)) })],
    ]);
    expect((await pull(api.env, cursor)).numbers).toEqual(upTo(130));
  });

  it("keeps to its start date until it is given an earlier one", async () => {
    const api = await withReceived(0);
    for (const [number, list, date] of [
      ["old", "receive", "2026-02-28"],
      ["first", "receive", "2026-03-01"],
      ["sent", "send", "2026-02-28"],
    ])
      api.add(list, { payload: fattura({ number, date }), last_update: daysAgo(30) });
    const cursor = new Map();
    const from = (date) => pull({ ...api.env, INVOICETRONIC_START_DATE: date }, cursor);
    expect((await from("2026-03-01")).numbers).toEqual(["first"]);
    api.add("receive", { payload: fattura({ number: "late", date: "2026-01-01" }) });
    expect(await from("")).toMatchObject({ numbers: [], warnings: [expect.stringContaining("sandbox")] });
    expect((await from("2026-02-01")).numbers).toEqual(["old", "first", "sent"]);
    await expect(from("1 March")).rejects.toThrow("must be a date");
  });

  it("asks for smaller pages when an answer is too large", async () => {
    const api = await withReceived(100);
    misbehave(api, (response) => response.end(Buffer.alloc(65 * 2 ** 20, " ")));
    expect((await pull(api.env)).numbers).toEqual(upTo(100));
    expect(api.requests[1].url.searchParams.get("page_size")).toBe("64");
  });
});

describe("a request to the provider", () => {
  it("is tried again after a 500, a cut connection, half an answer, a page that is not JSON or a silence", async () => {
    const api = await withReceived(2);
    misbehave(
      api,
      (response) => problem(response, 500, "oops"),
      (response) => response.destroy(),
      (response) => response.writeHead(200, { "content-length": "9999" }).write("[{", () => response.destroy()),
      (response) => response.end("<html>maintenance</html>"),
      (response) => response.writeHead(200).write("["),
    );
    expect((await pull({ ...api.env, SETOFF_FEED_TIMEOUT_SECONDS: "2" })).numbers).toEqual(["1", "2"]);
  });

  it.each([() => "1", () => new Date(Date.now() + 2500).toUTCString()])(
    "waits as long as Retry-After says",
    async (retryAfter) => {
      const api = await withReceived(1);
      misbehave(api, (response) => problem(response, 429, "slow down", { "retry-after": retryAfter() }));
      expect((await pull(api.env)).numbers).toEqual(["1"]);
      expect(api.requests[1].at - api.requests[0].at).toBeGreaterThanOrEqual(990);
    },
  );

  it.each([
    ["a pause of 3600 s", (response) => problem(response, 429, "later", { "retry-after": "3600" })],
    ["answered 302", (response) => response.writeHead(302, { location: "/elsewhere" }).end()],
    ["(Problem: bad key [hidden])", (response) => problem(response, 400, `bad key ${API_KEY}`)],
    ["specification", (response) => response.end('{"items":[]}')],
  ])("fails at once, saying %s", async (message, fault) => {
    const api = await withReceived(1);
    misbehave(api, fault);
    await expect(pull(api.env)).rejects.toThrow(message);
    expect(api.requests).toHaveLength(1);
  });

  it("that finds nothing at all points at the address", async () => {
    const api = await withReceived(1);
    const { notes } = await pull({ ...api.env, INVOICETRONIC_URL: `${api.env.INVOICETRONIC_URL}/wrong` });
    expect(notes).toEqual([expect.stringContaining("INVOICETRONIC_URL")]);
  });

  it("is never made to an address that holds credentials or is not HTTP", async () => {
    const api = await withReceived(1);
    const url = api.env.INVOICETRONIC_URL;
    for (const address of [url.replace("//", "//user:secret@"), url.replace("http", "ftp")]) {
      await expect(pull({ ...api.env, INVOICETRONIC_URL: address })).rejects.toThrow("must be an https address");
    }
    expect(api.requests).toEqual([]);
  });
});
