import { randomUUID } from "node:crypto";
import { type Integer, int } from "neo4j-driver";
import { SetoffError } from "../../domain/errors.js";
import type { InvoiceChange } from "../../domain/open-invoices.js";
import { type Connection, type Parameters, type RunQuery, retryCollisions } from "./connection.js";

/** How far a graph has been written. It changes in the same transaction as what it describes. */
export interface GraphProgress {
  /** Every change up to this ledger version is in the graph, and some later ones may be. Null: trust nothing. */
  readonly version: number | null;
  /** The graph holds no invoice above this id. */
  readonly lastInvoiceId: number;
  /** The graph holds the companies up to this id and no others. */
  readonly lastCompanyId: number;
}

const ERASE_INVOICES_MAX = 10_000;
const ERASE_COMPANIES_MAX = 2_000;

/** The right to write one ledger's graph, which lasts until another process claims it. */
export class GraphWriter {
  readonly #connection: Connection;
  readonly #identity: { ledger: string; writer: string };
  #progress: GraphProgress = { version: null, lastInvoiceId: 0, lastCompanyId: 0 };

  static async claim(connection: Connection, key: string, ledgerId: string): Promise<GraphWriter> {
    const writer = new GraphWriter(connection, key);
    const [row] = await connection.run<Record<string, unknown>>("claim", { ...writer.#identity, ledgerId });
    if (Object.values(row).every((value) => typeof value === "bigint")) {
      const [version, lastInvoiceId, lastCompanyId] = [row.version, row.lastInvoiceId, row.lastCompanyId].map(Number);
      writer.#progress = { version, lastInvoiceId, lastCompanyId };
    }
    return writer;
  }

  private constructor(connection: Connection, key: string) {
    this.#connection = connection;
    this.#identity = { ledger: key, writer: randomUUID() };
  }

  get progress(): GraphProgress {
    return this.#progress;
  }

  /** Throws if another writer has taken over, so with no change it confirms that none has. */
  record(change: Partial<GraphProgress>): Promise<void> {
    return this.#write(change, async () => {});
  }

  async erase(): Promise<void> {
    for (let firstDebtor: unknown = int(0); firstDebtor !== null; ) {
      const round: Parameters = { firstDebtor, limit: int(ERASE_INVOICES_MAX) };
      const rows = await this.#write({ version: null }, (run) => run<{ lastDebtor: unknown }>("erase-invoices", round));
      firstDebtor = rows[0].lastDebtor;
    }
    const eraseSome = (run: RunQuery): Promise<{ erased: bigint }[]> =>
      run("erase", { limit: int(ERASE_COMPANIES_MAX) });
    while ((await this.#write({ version: null }, eraseSome))[0].erased > 0n);
    await this.record({ version: 0, lastInvoiceId: 0, lastCompanyId: 0 });
  }

  /** The companies come in id order. */
  async addCompanies(companies: readonly { id: number; code: string }[]): Promise<void> {
    const columns = { ids: companies.map(({ id }) => int(id)), codes: companies.map(({ code }) => code) };
    await this.#write({ lastCompanyId: companies[companies.length - 1].id }, (run) => run("add-companies", columns));
  }

  /** Safe to repeat, since an invoice that may be there already, one up to `lastKnownId`, is first removed. */
  applyChanges(changes: readonly InvoiceChange[], lastKnownId: number): Promise<void> {
    const known = changes.filter(({ id }) => id <= lastKnownId);
    const open = changes.filter((change) => change.open);
    return this.#write({}, async (run) => {
      const debtors = [...new Set(known.map(({ debtorId }) => debtorId))].map((id) => int(id));
      if (known.length > 0) await run("remove-invoices", { debtors, ids: known.map(({ id }) => int(id)) });
      if (open.length > 0) await run("add-invoices", invoiceColumns(open));
    });
  }

  async #write<Result>(change: Partial<GraphProgress>, work: (run: RunQuery) => Promise<Result>): Promise<Result> {
    const progress = Object.fromEntries(
      Object.entries(change).map(([name, value]) => [name, value === null ? null : int(value)]),
    );
    const fenced = async (run: RunQuery): Promise<Result> => {
      const result = await work((name, parameters) => run(name, { ...parameters, ledger: this.#identity.ledger }));
      const held = await run("record-progress", { ...this.#identity, progress });
      if (held.length === 0)
        throw new SetoffError("another process took over the graph meanwhile: try again", { code: "graph_taken_over" });
      return result;
    };
    const result = await retryCollisions(() => this.#connection.transaction(fenced));
    this.#progress = { ...this.#progress, ...change };
    return result;
  }
}

function invoiceColumns(invoices: readonly InvoiceChange[]): Parameters {
  const changesAt = (row: number, field: "debtorId" | "creditorId" | "currency"): boolean =>
    row === 0 || invoices[row][field] !== invoices[row - 1][field];
  const startsDebtor = (row: number): boolean => changesAt(row, "debtorId") || changesAt(row, "currency");
  const firstRows = [...invoices.keys()].filter((row) => startsDebtor(row) || changesAt(row, "creditorId"));
  const firstTrades = [...firstRows.keys()].filter((trade) => startsDebtor(firstRows[trade]));
  return {
    debtors: firstTrades.map((trade) => int(invoices[firstRows[trade]].debtorId)),
    currencies: firstTrades.map((trade) => invoices[firstRows[trade]].currency),
    firstTrades: [...firstTrades, firstRows.length].map((trade) => int(trade)),
    creditors: firstRows.map((row) => int(invoices[row].creditorId)),
    firstRows: [...firstRows, invoices.length].map((row) => int(row)),
    ids: invoices.map(({ id }) => int(id)),
    amounts: invoices.map(({ amount }) => exactInteger(amount)),
  };
}

/** The driver converts a bigint by way of its decimal text, which is several times slower. */
function exactInteger(amount: bigint): Integer {
  return int(amount <= Number.MAX_SAFE_INTEGER ? Number(amount) : amount);
}
