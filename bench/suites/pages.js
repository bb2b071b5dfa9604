// What a page of each list costs on Postgres, beside the ledger's size.
import { openAsBlob } from "node:fs";
import { median } from "../support/measure.js";
import { generatedFile, withAdmin } from "../support/served-ledger.js";
import { withServers } from "../support/servers.js";

const SIZES = [15_000, 1_500_000];
const ROUNDS = 41;

export function run(scorecard) {
  return withServers(scorecard, "pages", async (freshLedger) => {
    // No list reads the graph.
    const [small, large] = [await freshLedger(), await freshLedger()].map(({ env }) => ({
      DATABASE_URL: env.DATABASE_URL,
    }));
    await withAdmin(small, (...one) =>
      withAdmin(large, async (...other) => {
        const pages = [await pagesOf(SIZES[0], ...one), await pagesOf(SIZES[1], ...other)];
        const rows = [];
        for (const name of Object.keys(pages[0])) {
          const times = [[], []];
          // In turns, so that a busy moment of the machine costs both alike.
          for (let round = 0; round < ROUNDS; round++)
            for (const size of [0, 1]) times[size].push(await pages[size][name]());
          rows.push({ name, milliseconds: times.map(median) });
        }
        scorecard.table(
          rows.map(({ name, milliseconds }) => ({
            page: name,
            ...Object.fromEntries(
              SIZES.map((size, at) => [size.toLocaleString("en"), `${milliseconds[at].toFixed(1)} ms`]),
            ),
          })),
        );
        for (const { name, milliseconds } of rows)
          scorecard.atMost(`${name}, large over small`, milliseconds[1] / milliseconds[0], 2);
      }),
    );
  });
}

/** Fills the ledger so that documents, companies and the journal grow with it. Gives a timed request for each page. */
async function pagesOf(size, server, admin) {
  const get = (...request) => server.get(admin, ...request);
  const value = async (query) => (await get("sql", { query, as_text: true })).rows[0][0];
  const table = (field, header, count, row) => ({
    files: { [field]: ["table.csv", [header, ...Array.from({ length: count }, (_, n) => row(n + 1))].join("\n")] },
  });
  await get("ingest", {}, { files: { files: ["trade.csv", await openAsBlob(generatedFile(size))] } });
  const hub = await value("select creditor from setoff.invoices group by 1 order by count(*) desc limit 1");
  await get(
    "ingest",
    {},
    table("files", "id,debtor,creditor,amount", size / 50, (n) => `twice-${n >> 1},C${n},${hub},${n}.00`),
  );
  await get(
    "companies import",
    {},
    table("file", "company,name", size / 50, (n) => `C${n},Company ${n}`),
  );
  await get("invoices dispute", { id: true, invoices: Array.from({ length: 100 }, (_, n) => String(size - n)) });
  const [{ id }] = (await get("run", { netting: true, due_until: "2026-02-01" })).proposals;
  await get("proposals publish", { id });
  await get("users add", { email: "member@example.com", role: "member", company: [hub] });
  const { token: member } = await get("tokens create", { email: "member@example.com" });
  const cursor = Buffer.from(String(size - 1_000)).toString("base64url");
  const requests = {
    invoices: ["invoices list"],
    "invoices, near the end": ["invoices list", { cursor }],
    "invoices of the largest seller": ["invoices list", { company: hub }],
    "invoices of a member": ["invoices list", {}, member],
    "open invoices of a member": ["invoices list", { status: "open" }, member],
    "invoices by number": ["invoices list", { number: "S1-777" }],
    "disputed invoices": ["invoices list", { status: "disputed" }],
    "invoices in a currency that none has": ["invoices list", { currency: "USD" }],
    "invoices by due date": ["invoices list", { due_until: "2026-02-05" }],
    companies: ["companies list"],
    "companies by name": ["companies list", { search: "company 9" }],
    documents: ["documents list"],
    "documents of a member": ["documents list", {}, member],
    journal: ["journal list"],
    "journal of one company": ["journal list", { subject: "company", subject_id: "C7" }],
    "journal by an actor that none has": ["journal list", { actor: "nobody" }],
    batches: ["batches list"],
    proposals: ["proposals list"],
    statements: ["statements list", { company: hub }, member],
  };
  const timed =
    ([name, input = {}, token = admin]) =>
    async () => {
      const started = performance.now();
      await server.get(token, name, input);
      return performance.now() - started;
    };
  return Object.fromEntries(Object.entries(requests).map(([page, request]) => [page, timed(request)]));
}
