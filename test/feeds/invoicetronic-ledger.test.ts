import { describe, expect, it } from "vitest";
import { pullFeeds } from "../../src/app/intake/pull-feeds.js";
import { openDesk } from "../ledger/desk.js";
import { setoff } from "../support/cli.js";
import { BACK_ENDS, freshStores } from "../support/stores.js";
import { startInvoicetronic } from "./support/invoicetronic-server.js";
import { fattura } from "./support/samples.js";

const LONG_AGO = new Date(Date.now() - 30 * 86_400_000).toISOString();

async function feedDesk() {
  const [api, desk] = [await startInvoicetronic(), await openDesk(BACK_ENDS.at(-1))];
  return {
    api,
    desk,
    send: (number, fields) => api.add("send", { payload: fattura({ number }), last_update: LONG_AGO, ...fields }),
    update(sent, state, fields = {}) {
      sent.latest_state = state;
      api.add("update", { send_id: sent.id, identifier: sent.identifier, state, ...fields });
    },
    async pull({ settings = {}, ...options } = {}) {
      const [result] = await pullFeeds(desk.context, {
        environment: { ...api.env, ...settings },
        readOptions: {},
        ...options,
      });
      expect(result.failure).toBeNull();
      return result;
    },
    open: () => desk.rows("select number from setoff.invoices where status = 'open' and not in_conflict order by 1"),
  };
}

describe("Invoicetronic's states in the ledger", () => {
  it("hold an invoice until it is accepted, and again when that is undone", async () => {
    const { api, desk, send, update, pull, open } = await feedDesk();
    const [first, second] = [send("1", { latest_state: "Inviato" }), send("2", { latest_state: null })];
    send("3", { latest_state: "ImpossibilitaDiRecapito" });
    send("4", { latest_state: "Inviato", file_name: "IT01_both.xml" });
    api.add("receive", { payload: fattura({ number: "5" }), last_update: LONG_AGO });
    expect((await pull()).summary.counts).toMatchObject({ added: 2, held: 3 });
    expect(await open()).toEqual(["3", "5"]);

    update(first, "Consegnato");
    update(second, "Scartato");
    const { batchIds } = await pull();
    expect(await open()).toEqual(["1", "3", "5"]);
    await desk.undo(batchIds[0]);
    expect(await open()).toEqual(["3", "5"]);

    api.add("receive", { payload: fattura({ number: "4" }), file_name: "IT01_both.xml.p7m" });
    for (const full of [false, true]) {
      await pull({ full });
      expect(await open()).toEqual(["1", "3", "4", "5"]);
    }
  });

  it("hold an invoice whose state the answer leaves out", async () => {
    const { send, update, pull, open } = await feedDesk();
    const sent = send("1", { latest_state: undefined });
    expect((await pull()).summary.counts).toMatchObject({ added: 0, held: 1 });
    update(sent, "Consegnato");
    await pull();
    expect(await open()).toEqual(["1"]);
  });

  it("do not refuse a file because a second one was rejected for its name", async () => {
    const { send, update, pull, open } = await feedDesk();
    const named = (identifier, latest_state) => ({ file_name: "IT01_A.xml", identifier, latest_state });
    const nameTaken = { errors: [{ code: "00002" }] };
    const first = send("1", named("101", "Consegnato"));
    update(send("1", named("102")), "Scartato", nameTaken);
    const [again, other] = [send("1", named("103", "Inviato")), send("2", named("104", "Inviato"))];
    await pull();
    expect(await open()).toEqual(["1"]);
    for (const sent of [again, other]) update(sent, "Scartato", nameTaken);
    for (const full of [false, true]) {
      await pull({ full });
      expect(await open()).toEqual(["1"]);
    }
    update(first, "RifiutatoDalDestinatario");
    await pull();
    expect(await open()).toEqual([]);
  });
});

describe("a first pull", () => {
  it("warns before any request, and keeps its start date through an undo and a full re-read", async () => {
    const { api, desk, pull, open } = await feedDesk();
    for (const date of ["2026-02-28", "2026-03-01"]) api.add("receive", { payload: fattura({ number: date, date }) });
    const heard = [];
    const { batchIds } = await pull({
      settings: { INVOICETRONIC_START_DATE: "2026-03-01" },
      onWarning: (_, text) => heard.push([api.requests.length, text]),
    });
    expect(heard).toEqual([
      [0, expect.stringContaining("sandbox key")],
      [0, expect.stringMatching(/2026-03-01 or later.*account credit/)],
    ]);
    await desk.undo(batchIds[0]);
    await pull({ full: true });
    expect(await open()).toEqual(["2026-03-01"]);
  });

  it("warns on the command line and in the schedule's log", async () => {
    const api = await startInvoicetronic();
    const env = { ...(await freshStores(BACK_ENDS.at(-1))).env, ...api.env };
    const night = await setoff(["schedule", "--once", "--inclusion", "1"], { env });
    expect(night.stderr).toMatch(/two years.*feed warning.*feed pulled|feed warning.*two years.*feed pulled/s);
    const { stderr, stdout } = await setoff(["feed", "pull", "--full", "--start-date", "2026-03-01"], { env });
    expect(stderr).toMatch(/^Warning: invoicetronic: about to download every invoice dated 2026-03-01/m);
    expect(stdout).not.toContain("about to download");
  });
});
