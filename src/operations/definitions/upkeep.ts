import { createReadStream } from "node:fs";
import type { Contents } from "../../app/upkeep/move-ledger.js";
import { z } from "../../app/zod.js";
import { formatAmount } from "../../domain/money.js";
import { PRUNING_DAYS_MAX } from "../../domain/stored-proposal.js";
import { amount, count, flag, id, type JsonOf, maybeText, text, values } from "../fields.js";
import { operation, type Upload } from "../operation.js";

export const migrate = operation({
  name: "migrate",
  summary: "Say which schema the ledger has, and which migrations its opening applied.",
  route: "GET /schema",
  kind: "query",
  permission: "read",
  input: z.strictObject({}),
  output: z.object({ applied: z.array(text), schema: text }),
  run: ({ withLedger }) => withLedger(async ({ ledger }) => ({ applied: ledger.migrated, schema: ledger.schema })),
});

export const querySql = operation({
  name: "sql",
  summary: "Run one read-only SQL query on the views of the schema setoff.",
  route: "POST /queries",
  kind: "query",
  runs: "in the background",
  permission: "read",
  input: z.strictObject({
    query: text,
    as_text: flag.default(false).describe("Give each row as a list of texts, as Postgres prints them."),
  }),
  output: z.object({ columns: z.array(text), rows: z.array(z.union([z.array(maybeText), values])) }),
  async run({ withLedger }, { query, as_text }) {
    const { queryLedger } = await import("../../app/upkeep/query-ledger.js");
    const { columns, cells, objects } = await withLedger((context) => queryLedger(context, query));
    return { columns, rows: as_text ? cells : objects() };
  },
});

export const prune = operation({
  name: "prune",
  summary: "Drop the contents of old, closed proposals that were never published or confirmed. Their figures stay.",
  route: "POST /prunings",
  kind: "job",
  takesDryRun: true,
  permission: "operate",
  input: z.strictObject({ older_than: z.int().min(0).max(PRUNING_DAYS_MAX).describe("In days.") }),
  output: z.object({ pruned: z.array(id), invoices: count }),
  async run({ withLedger }, { older_than }) {
    const { prune } = await import("../../app/upkeep/prune.js");
    const pruned = await withLedger((context) => prune(context, older_than));
    return { pruned: pruned.map(({ id }) => id), invoices: pruned.reduce((sum, { invoices }) => sum + invoices, 0) };
  },
});

export const rebuildGraph = operation({
  name: "graph rebuild",
  summary: "Erase this ledger's graph in Neo4j, and write it again from the ledger.",
  route: "POST /graph/rebuilds",
  kind: "job",
  permission: "operate",
  input: z.strictObject({}),
  output: z.object({ currencies: z.array(z.object({ currency: text, invoices: count, total: amount })) }),
  async run({ withLedger }) {
    const { rebuildGraph } = await import("../../app/graph-copy/sync-graph.js");
    const totals = await withLedger(rebuildGraph);
    return {
      currencies: totals.map(({ currency, count, sum }) => ({
        currency,
        invoices: Number(count),
        total: formatAmount(sum, currency),
      })),
    };
  },
});

const CONTENTS = z.object({
  ...{ file: text, ledger_id: text, exported_at: text, release: text, schema: text },
  ...{ invoices: count, proposals: count, rows: count },
});

function contentsJson(file: string, { heading, rows }: Contents): JsonOf<typeof CONTENTS> {
  const { ledger_id, exported_at, release, migrations } = heading;
  const counts = {
    invoices: rows.invoices,
    proposals: rows.proposals,
    rows: Object.values(rows).reduce((sum, count) => sum + count, 0),
  };
  return { file, ledger_id, exported_at, release, schema: migrations.at(-1) ?? "", ...counts };
}

export const exportLedger = operation({
  name: "ledger export",
  summary: "Write the whole ledger to one file. Users, tokens, approvals and jobs are not in it.",
  route: "POST /ledger/exports",
  kind: "job",
  permission: "read",
  input: z.strictObject({}),
  output: CONTENTS,
  async run({ save, withLedger }) {
    const { exportWhole } = await import("../../app/upkeep/move-ledger.js");
    const file = "ledger.gz";
    return contentsJson(file, await withLedger((context) => exportWhole(context, (bytes) => save([[file, bytes]]))));
  },
});

export const importLedger = operation({
  name: "ledger import",
  summary: "Fill an empty ledger from an export, whole or not at all.",
  route: "POST /ledger/imports",
  kind: "job",
  takesDryRun: true,
  permission: "administer",
  input: z.strictObject({}),
  uploads: { file: { description: "The export." } },
  output: CONTENTS.extend({ migrated: z.array(text) }),
  async run({ uploads, withLedger }) {
    const { importWhole, openExport } = await import("../../app/upkeep/move-ledger.js");
    const [{ name, path }] = uploads.file as Upload[];
    const bytes = path === "-" ? process.stdin : createReadStream(path);
    try {
      const opened = await openExport(path === "-" ? "stdin" : name, bytes);
      const imported = await withLedger((context) => importWhole(context, opened));
      return { ...contentsJson(name, imported), migrated: imported.migrated };
    } finally {
      bytes.destroy();
    }
  },
});
