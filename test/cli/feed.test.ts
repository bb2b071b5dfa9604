import { sql } from "kysely";
import { describe, expect, it } from "vitest";
import { pullFeeds } from "../../src/app/intake/pull-feeds.js";
import { withLedger } from "../../src/ledger/ledger.js";
import { API_KEY, startInvoicetronic } from "../feeds/support/invoicetronic-server.js";
import { writeFiles } from "../feeds/support/reading.js";
import { fattura, notice, summary } from "../feeds/support/samples.js";
import { setoff } from "../support/cli.js";
import { contextOn } from "../support/context.js";
import { BACK_ENDS, freshStores } from "../support/stores.js";

const OPEN_INVOICES = "select number, open_amount::text from setoff.invoices where status = 'open' order by number";

describe.each(BACK_ENDS)("pulling feeds into the %s ledger", (backEnd) => {
  async function withPulls(environment, work) {
    const { settings } = await freshStores(backEnd);
    const options = { environment: { SETOFF_DROP_QUIET_SECONDS: "0", ...environment }, readOptions: {} };
    await withLedger(settings, (ledger) =>
      work(
        (more = {}) => pullFeeds(contextOn(settings, ledger), { ...options, ...more }),
        async (query) => (await sql.raw(query).execute(ledger.db)).rows,
      ),
    );
  }

  it("undoes an invoice refused in a later pull, and takes the one sent in its place", async () => {
    const api = await startInvoicetronic();
    const sent = api.add("send", { payload: fattura({ number: "1" }) });
    const folder = writeFiles({ "IT02_7.xml": fattura({ number: "2" }), "same.xml": fattura({ number: "3" }) });
    api.add("receive", { payload: fattura({ number: "3" }) });
    await withPulls({ ...api.env, SETOFF_DROP_FOLDER: folder }, async (pull, query) => {
      expect((await pull()).map((feed) => feed.summary.counts)).toMatchObject([
        { added: 2 },
        { added: 1, duplicate: 1 },
      ]);
      api.add("update", { send_id: sent.id, state: "Scartato" });
      api.add("send", { payload: fattura({ number: "1", summaries: summary("100.00", "22.00") }) });
      writeFiles({ "notice.xml": notice("NotificaScarto", "IT02_7.xml.p7m") }, folder);
      const expected = [
        { number: "1", open_amount: "122.00" },
        { number: "3", open_amount: "610.00" },
      ];
      for (const full of [false, false, true]) {
        expect((await pull({ full })).map(({ failure }) => failure)).toEqual([null, null]);
        expect(await query(OPEN_INVOICES)).toEqual(expected);
      }
    });
  });

  it("stores neither the invoices nor the cursor when one of them cannot be stored", async () => {
    await withPulls({ SETOFF_DROP_FOLDER: writeFiles({ "a.xml": fattura() }) }, async (pull, query) => {
      for (const table of ["feed_marks", "invoices"]) {
        await query(`alter table ${table} add constraint broken check (false)`);
        expect((await pull())[0].failure).toContain("broken");
        expect([await query(OPEN_INVOICES), await query("select * from feed_marks")]).toEqual([[], []]);
        await query(`alter table ${table} drop constraint broken`);
      }
      expect((await pull())[0].summary.counts.added).toBe(1);
      expect((await pull())[0].batchIds).toEqual([]);
    });
  });
});

describe("setoff feed", () => {
  it("pulls the folder though the provider fails, and neither shows nor stores the key", async () => {
    const api = await startInvoicetronic();
    const stores = await freshStores(BACK_ENDS.at(-1));
    const wrongKey = `${API_KEY}x`;
    const env = { ...stores.env, ...api.env, INVOICETRONIC_API_KEY: wrongKey };
    const folder = writeFiles({ "a.xml": fattura() });
    const pulled = await setoff(["feed", "pull", "--folder", folder, "--quiet-seconds", "0", "--json"], { env });
    expect(pulled.code).toBe(1);
    expect(pulled.json().feeds).toMatchObject([
      { name: "folder", added: 1, failure: null },
      { name: "invoicetronic", failure: expect.stringContaining("check the API key") },
    ]);
    const listed = await setoff(["feed", "list"], { env });
    expect(listed.stdout).toMatch(/invoicetronic .* 401/);
    const stored = await withLedger(stores.settings, ({ db }) => db.selectFrom("feeds").selectAll().execute());
    const everything = pulled.stdout + pulled.stderr + listed.stdout + JSON.stringify(stored);
    for (const secret of [wrongKey, btoa(`${wrongKey}:`)]) expect(everything).not.toContain(secret);
  });

  it.each([[[]], [["nosuch"]]])("is wrong usage to pull %j with nothing configured", async (names) => {
    const { code, stderr } = await setoff(["feed", "pull", ...names], { env: { INVOICETRONIC_API_KEY: "" } });
    expect([code, stderr]).toEqual([2, expect.stringContaining("is configured")]);
  });
});
