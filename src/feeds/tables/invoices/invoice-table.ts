import { type Document, emptyDocument } from "../../../domain/document.js";
import { SetoffError } from "../../../domain/errors.js";
import { formatAmount } from "../../../domain/money.js";
import type { InvoiceTableOptions } from "../../../domain/table-options.js";
import type { TableListener } from "../../../domain/table-reading.js";
import { addToTotals, checkTotals, expectedTotals, type MinorTotals } from "../expected-totals.js";
import { type Table, usable } from "../find-table.js";
import { isAboutContent, readingOf, refuseIfAmbiguous, tablesIn } from "../read-table.js";
import type { TableSource } from "../source.js";
import { unitsOf } from "../table-units.js";
import { fieldsOf, type InvoiceLayout } from "./fields.js";
import { InvoiceMatcher } from "./invoice-matcher.js";
import { type InvoiceRow, InvoiceRows, type OtherRow } from "./invoice-rows.js";
import { RowMerger } from "./merge-rows.js";
import { Headings } from "./outline.js";
import { PartyReader } from "./parties.js";
import { Repeats } from "./repeats.js";
import { type Sample, sampleOf } from "./sample.js";
import { Signs } from "./signs.js";

/** Streams a CSV, TSV, JSON Lines or workbook table of invoices. Each invoice gives one document; a bad table, one error. */
export async function* readInvoiceTable(
  source: TableSource,
  options: InvoiceTableOptions = {},
  onTable?: TableListener,
): AsyncGenerator<Document[]> {
  try {
    if (options.expectTotal?.length) await checkSum(source, options);
    yield* readTables(source, options, onTable);
  } catch (error) {
    if (!isAboutContent(error)) throw error;
    yield [emptyDocument(source.name, "error", error.message)];
  }
}

async function* readTables(
  source: TableSource,
  options: InvoiceTableOptions,
  onTable?: TableListener,
): AsyncGenerator<Document[]> {
  for await (const table of tablesIn(source, new InvoiceMatcher(options), options)) {
    yield* readInvoices(
      source.name,
      table,
      { ...options, currency: table.units?.currency ?? options.currency },
      onTable,
    );
  }
}

/** Takes a pass of its own, so that a table that differs gives no invoice at all. */
async function checkSum(source: TableSource, options: InvoiceTableOptions): Promise<void> {
  const expected = expectedTotals(options.expectTotal ?? []);
  const [owed, held]: MinorTotals[] = [new Map(), new Map()];
  let unreadable: string | null = null;
  for await (const documents of readTables(source, options)) {
    added(documents, owed);
    for (const { kind, currency, amount, place, reason } of documents) {
      if (kind === "held" && currency !== null && amount !== null) addToTotals(held, currency, amount);
      if (kind === "error") unreadable ??= `${place}: ${reason}`;
    }
  }
  checkTotals(expected, owed, held, unreadable);
}

async function* readInvoices(
  source: string,
  found: Table,
  options: InvoiceTableOptions,
  onTable: TableListener | undefined,
): AsyncGenerator<Document[]> {
  const sample = await sampleOf(found, !(found.layout as InvoiceLayout).isPlain);
  const matcher = new InvoiceMatcher(options, sample);
  const layout = matcher.match(found.layout.headers);
  let table = usable({ ...found, layout });
  const parties = new PartyReader(options, layout, hasOneExporter(layout, sample, options));
  const signs = new Signs(options, layout);
  const merger = new RowMerger(source, signs);
  const repeats = new Repeats();
  const headings = new Headings(false);
  // A plain table has one row an invoice and one meaning for a sign, so it is read only once.
  if (!layout.isPlain || layout.partColumns.length > 0) {
    await survey(new InvoiceRows(table, matcher, options, parties, headings), signs, merger, repeats);
    const { doubt } = unitsOf(null, [], headings.footnotes, options);
    table = { ...table, units: { doubt, ...table.units } };
  }
  const rows = new InvoiceRows(table, matcher, options, parties, new Headings(headings.closesByName));
  const totals = new Map<string, bigint>();
  let isFirst = true;
  const take = (row: InvoiceRow | OtherRow, documents: Document[]): void => {
    if (isFirst && row.error !== undefined) refuseIfAmbiguous(row);
    if (repeats.isEmpty) documents.push(merger.documentOf(row));
    else
      for (const group of repeats.gather(row))
        for (const document of merger.documentsOf(group)) documents.push(document);
  };
  for await (const documents of rows.batches(take, source)) {
    isFirst = false;
    yield added(documents, totals);
  }
  yield added(
    repeats.rest().flatMap((group) => merger.documentsOf(group)),
    totals,
  );
  const printedTotal = rows.printedTotals.compare(totals);
  const warnings = [...layout.warnings, ...signs.warnings];
  if (printedTotal?.agrees === false) warnings.push("its rows do not add up to the total that it prints");
  const expected = expectedTotals(options.expectTotal ?? []);
  const unchecked = [...totals.keys()].filter((currency) => expected.size > 0 && !expected.has(currency));
  if (unchecked.length > 0) warnings.push(`no total was expected in ${unchecked.join(", ")}, so none was checked`);
  onTable?.({
    ...readingOf(source, table, layout.claims),
    totals: Object.fromEntries([...totals].map(([currency, total]) => [currency, formatAmount(total, currency)])),
    ...(printedTotal && { printedTotal }),
    warnings,
  });
}

/** Reads the whole table for what no single row shows: its signs, and which invoices have several rows. */
async function survey(rows: InvoiceRows, signs: Signs, merger: RowMerger, repeats: Repeats): Promise<void> {
  let unnamed: string | null = null;
  let hasInvoice = false;
  const take = (row: InvoiceRow | OtherRow): void => {
    repeats.observe(row);
    if (row.error === undefined) {
      signs.observe(row);
      merger.observe(row);
      hasInvoice = true;
    } else if (row.lacksColumn) unnamed ??= `${row.place}: ${row.error}`;
  };
  for await (const _ of rows.batches(take));
  if (!hasInvoice && unnamed !== null) throw new SetoffError(unnamed, { code: "unreadable_table" });
  signs.conclude();
  repeats.conclude();
}

function added(documents: Document[], totals: Map<string, bigint>): Document[] {
  let [current, sum] = ["", 0n];
  for (const { kind, currency, amount } of documents) {
    if ((kind !== "debt" && kind !== "credit") || currency === null || amount === null) continue;
    if (currency !== current) {
      if (current !== "") totals.set(current, sum);
      [current, sum] = [currency, totals.get(currency) ?? 0n];
    }
    sum += amount;
  }
  if (current !== "") totals.set(current, sum);
  return documents;
}

/** Whether the columns on the exporter's side name one company throughout. */
function hasOneExporter({ claims, headers }: InvoiceLayout, sample: Sample, options: InvoiceTableOptions): boolean {
  const fields: string[] = [...fieldsOf("company"), ...fieldsOf(options.payablesOf ? "debtor" : "creditor")];
  return claims.every(
    ({ field, index }) => !fields.includes(field) || sample.column(headers, index).distinct.length <= 1,
  );
}
