import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { sql } from "kysely";
import { ingest as ingestDelivery, receive } from "../../src/app/intake/ingest.js";
import { emptyDocument } from "../../src/domain/document.js";
import { withLedger } from "../../src/ledger/ledger.js";
import { call } from "../support/context.js";
import { freshStores } from "../support/stores.js";

export const quiet = () => {};

/** An empty ledger with no Neo4j. */
export async function emptyLedger(backEnd: string, options = {}) {
  const stores = await freshStores(backEnd, options);
  const settings = { ...stores.settings, neo4j: null };
  const env = { ...stores.env, NEO4J_URI: "" };
  const ingest = async (...documents) =>
    call(settings, ingestDelivery, await receive({ label: "test", documents: [documents] }));
  const rows = (query: string) => withLedger(settings, (ledger) => rowsOf(ledger, query));
  const file = (name: string, ...lines: string[]) => {
    writeFileSync(join(settings.home, name), `${lines.join("\n")}\n`);
    return join(settings.home, name);
  };
  return { settings, env, ingest, rows, file, open: () => rows(OPEN_DEBTS) };
}

const OPEN_DEBTS =
  "select number, debtor, creditor, open_amount from setoff.invoices where status = 'open' order by id";

/** Each row as its values with spaces between. */
export async function rowsOf({ db }, query: string) {
  const { rows } = await sql.raw<object>(query).execute(db);
  return rows.map((row) => Object.values(row).map(String).join(" "));
}

/** An invoice from seller S to buyer B, or a credit note if the cents are negative. */
export function invoice(number: string, cents: number, { seller = "S", buyer = "B", ...rest } = {}) {
  return {
    ...emptyDocument("in.xml", cents < 0 ? "credit" : "debt", ""),
    reason: null,
    number,
    issueDate: "2026-03-01",
    currency: "EUR",
    seller: { id: seller, name: null },
    buyer: { id: buyer, name: null },
    amount: BigInt(cents),
    ...rest,
  };
}

export function credit(number: string, cents: number, corrected: string[], rest = {}) {
  return invoice(number, -cents, { corrects: corrected.map((number) => ({ number, issueDate: null })), ...rest });
}

export function noticeOf(
  transmission: string,
  says: string,
  sendingId: string | null = null,
  number: string | null = null,
) {
  const notice = { transmission, number, sendingId, says };
  return { ...emptyDocument(`${transmission}_${says}.xml`, "no-debt", "a notice"), notice };
}

export function refusalOf(transmission: string, number: string | null = null) {
  return noticeOf(transmission, "refused", null, number);
}
