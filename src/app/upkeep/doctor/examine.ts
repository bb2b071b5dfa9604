import { groupThousands } from "../../../domain/money.js";
import { readLedger } from "../../../ledger/change-ledger.js";
import type { Ledger } from "../../../ledger/ledger.js";
import { graphKeyOf, openTotals } from "../../../ledger/open-invoices/changes.js";
import { serverFacts } from "../../../ledger/server-facts.js";
import type { LedgerOpener } from "../../context.js";
import type { StoreSettings } from "../../settings.js";
import { VERSION } from "../../version.js";
import { type ExpectedGraph, examineGraph } from "./examine-graph.js";
import { type Finding, orFailure } from "./finding.js";

const NODE_VERSION_MIN = 20;

/** Checks that each configured store can be used, and that the graph equals the ledger. */
export async function examine(settings: StoreSettings, withLedger: LedgerOpener): Promise<Finding[]> {
  let expected: ExpectedGraph | null = null;
  const ofLedger = await orFailure("ledger", () =>
    withLedger(async ({ ledger }) => {
      expected = { key: await graphKeyOf(ledger, settings.home), totals: await readLedger(ledger, openTotals) };
      return [await describeLedger(ledger, settings.home, expected)];
    }),
  );
  const ofGraph: Finding[] = settings.neo4j
    ? await examineGraph(settings.neo4j, expected)
    : [{ check: "graph", status: "ok", detail: "searched in memory, since NEO4J_URI is not set" }];
  return [examineNode(), ...ofLedger, ...ofGraph];
}

function examineNode(): Finding {
  const detail = `setoff ${VERSION} on Node ${process.versions.node}`;
  return Number.parseInt(process.versions.node, 10) >= NODE_VERSION_MIN
    ? { check: "node", status: "ok", detail }
    : { check: "node", status: "failed", detail: `${detail}, which is older than ${NODE_VERSION_MIN}` };
}

async function describeLedger(ledger: Ledger, home: string, { totals }: ExpectedGraph): Promise<Finding> {
  const { version, database, durable, readOnly } = await serverFacts(ledger.db);
  const count = groupThousands(String(totals.reduce((sum, total) => sum + total.count, 0n)));
  const place = ledger.embedded ? `embedded in ${home}` : `database ${database} on Postgres ${version}`;
  const detail = `${place}, open invoices: ${count}`;
  if (readOnly) return { check: "ledger", status: "failed", detail: `${detail}; it is read-only` };
  if (durable) return { check: "ledger", status: "ok", detail };
  const remedy = "turn on fsync and synchronous_commit";
  return { check: "ledger", status: "warning", detail: `${detail}; a power cut can lose data, so ${remedy}` };
}
