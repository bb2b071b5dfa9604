import { z } from "../../app/zod.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import { SetoffError, UsageError } from "../../domain/errors.js";
import { DIFFERENCE_KINDS, type ListTerms } from "../../domain/open-items.js";
import { optionName } from "../../domain/option-name.js";
import type { TableReading } from "../../domain/table-reading.js";
import { amount, count, day, flag, id, maybeText, text, time } from "../fields.js";
import { FEED_READ_FIELDS, READ_FIELDS, readOptionsIn, readUploadedTable, TABLE_FIELDS } from "../inputs/reading.js";
import { operation } from "../operation.js";
import { BATCH_SUMMARY, batchJson } from "../views/batch.js";
import { TABLE_READING } from "../views/table-readings.js";

const INGEST = z.strictObject({
  ...READ_FIELDS,
  open_items: flag.optional().describe("This is all that its company has open: what it omits is closed."),
  as_of: day.optional().describe("The day on which that list was drawn up."),
  force: flag.optional().describe("Take a list even if it closes most of its company's invoices."),
  label: text.optional().describe("What to call the batch, in place of the files' names."),
});

const OPEN_ITEMS = z.object({
  as_of: day,
  companies: z.array(text),
  ...{ new: count, lowered: count, closed: count, raised: count, still_listed: count, unchanged: count },
  differences: z.array(
    z.object({
      ...{ kind: z.enum(DIFFERENCE_KINDS), invoice_id: id, number: text, debtor: text, creditor: text, currency: text },
      ...{ listed: amount.nullable(), open_before: amount.nullable(), open_after: amount, settled: amount },
    }),
  ),
});

export const ingestDocuments = operation({
  name: "ingest",
  summary: "Read invoices into the ledger. A member sends only those to which it is a party.",
  route: "POST /ingests",
  kind: "job",
  takesDryRun: true,
  permission: "send",
  input: INGEST,
  uploads: { files: { description: "E-invoices, tables or archives.", repeats: true, takesFolders: true } },
  output: BATCH_SUMMARY.extend({ open_items: OPEN_ITEMS.optional() }),
  check: (input) => void listTermsOf(input),
  async run({ uploads: { files = [] }, caller, progress, signal, onTable, withLedger }, input) {
    const [{ ingest, receive }, { readDocuments, sentFile }] = await Promise.all([
      import("../../app/intake/ingest.js"),
      import("../../feeds/read-documents.js"),
    ]);
    const tables: TableReading[] = [];
    const paths = files.map((file) => (file.path === file.name ? file.path : sentFile(file)));
    const documents = readDocuments(paths, readOptionsIn(input), (reading) => {
      tables.push(reading);
      onTable(reading);
    });
    const label = input.label ?? files.map(({ name }) => name).join(" ");
    const consignment = { label, documents, tables, list: listTermsOf(input) };
    const member =
      caller.companies && (await withLedger((await import("../../app/intake/member-post.js")).memberPostOf));
    const delivery = await receive(member?.screened(consignment) ?? consignment, progress, signal);
    const ingested = await withLedger((context) => ingest(context, delivery));
    const { list, ...summary } = member?.told(ingested) ?? ingested;
    const differences = list && {
      as_of: list.asOf,
      companies: list.companies,
      ...list.counts,
      differences: list.differences,
    };
    return { ...batchJson(summary), ...(differences && { open_items: differences }) };
  },
});

function listTermsOf({ open_items, as_of: asOf, force = false, ...input }: z.output<typeof INGEST>): ListTerms | null {
  if (!open_items && (asOf !== undefined || force)) {
    throw new UsageError(`${optionName("as_of")} and ${optionName("force")} go with ${optionName("open_items")}`);
  }
  if (!open_items) return null;
  if (asOf === undefined) {
    throw new UsageError(
      `${optionName("open_items")} needs the day of the list, such as ${optionName("as_of", "2026-11-30")}`,
    );
  }
  const sides = [
    [input.receivables_of, "seller"],
    [input.payables_of, "buyer"],
  ] as const;
  const owners = sides.flatMap(([company, side]) =>
    company === undefined ? [] : { company: canonicalCompanyId(company), side },
  );
  return { asOf, force, owners };
}

export const importPayments = operation({
  name: "payments import",
  summary: "Lower open amounts by a table of payments made outside the clearing.",
  route: "POST /payments/imports",
  kind: "change",
  permission: "operate",
  input: z.strictObject(TABLE_FIELDS),
  uploads: { file: { description: "A table of invoice and amount." } },
  output: BATCH_SUMMARY,
  async run(call, input) {
    const { importPayments, readPayments } = await import("../../app/intake/import-payments.js");
    const table = await readUploadedTable(call, input, readPayments);
    return batchJson(await call.withLedger((context) => importPayments(context, table)));
  },
});

export const listFeeds = operation({
  name: "feed list",
  summary: "Show the configured feeds and how their last pull ended.",
  route: "GET /feeds",
  kind: "query",
  permission: "read",
  input: z.strictObject({}),
  output: z.object({
    feeds: z.array(
      z.object({
        name: text,
        location: text,
        attempted_at: time.nullable(),
        succeeded_at: time.nullable(),
        failure: maybeText,
      }),
    ),
  }),
  async run({ environment, withLedger }) {
    const { chosenProviders, listFeeds } = await import("../../app/intake/pull-feeds.js");
    const providers = await chosenProviders({ environment });
    const feeds = providers.length === 0 ? [] : await withLedger((context) => listFeeds(context, providers));
    return {
      feeds: feeds.map(({ name, location, attemptedAt, succeededAt, failure }) => ({
        ...{ name, location, attempted_at: attemptedAt, succeeded_at: succeededAt, failure },
      })),
    };
  },
});

export const pullFeeds = operation({
  name: "feed pull",
  summary: "Ingest what is new in each configured feed. A feed that fails is reported in the result.",
  route: "POST /feeds/pulls",
  kind: "job",
  hasSteps: true,
  permission: "operate",
  input: z.strictObject({
    ...FEED_READ_FIELDS,
    names: z.array(text).default([]).describe("folder or invoicetronic. By default, all that are configured."),
    full: flag.optional().describe("Read everything again."),
    folder: text.optional().describe("Refused with a token: the drop folder is the server's own setting."),
    quiet_seconds: text.optional().describe("How long a dropped file must be unchanged before it is read."),
    start_date: text.optional().describe("From now on, leave out Invoicetronic's invoices dated before this day."),
  }),
  output: z.object({
    feeds: z.array(
      z.object({
        ...{ name: text, location: text, batch_ids: z.array(id) },
        ...BATCH_SUMMARY.omit({ batch_id: true }).shape,
        ...{
          remarks: z.array(text),
          warnings: z.array(text).describe("Those of the remarks that are warnings."),
          failure: maybeText,
        },
      }),
    ),
    tables: z.array(TABLE_READING).optional(),
  }),
  async run({ caller, environment: own, signal, notify, onTable, withLedger }, { names, full, ...input }) {
    if (input.folder !== undefined && caller.role !== "shell") {
      throw new SetoffError(
        `a user cannot give ${optionName("folder")}: set SETOFF_DROP_FOLDER where the ledger is served`,
        { code: "forbidden" },
      );
    }
    const { chosenProviders, pullFeeds } = await import("../../app/intake/pull-feeds.js");
    const environment = {
      ...own,
      SETOFF_DROP_FOLDER: input.folder ?? own.SETOFF_DROP_FOLDER,
      SETOFF_DROP_QUIET_SECONDS: input.quiet_seconds ?? own.SETOFF_DROP_QUIET_SECONDS,
      INVOICETRONIC_START_DATE: input.start_date ?? own.INVOICETRONIC_START_DATE,
    };
    const onWarning = (feed: string, warning: string): void => notify(`Warning: ${feed}: ${warning}.`);
    const options = { environment, readOptions: readOptionsIn(input), onTable, onWarning, names, full, signal };
    if ((await chosenProviders(options)).length === 0) {
      throw new UsageError(
        `no feed is configured: give ${optionName("folder")}, or set SETOFF_DROP_FOLDER or INVOICETRONIC_API_KEY`,
      );
    }
    const results = await withLedger((context) => pullFeeds(context, options));
    return {
      feeds: results.map(({ name, location, batchIds, summary, remarks, warnings, failure }) => {
        const { batch_id: _, ...counts } = batchJson(summary);
        return { name, location, batch_ids: batchIds, ...counts, remarks, warnings, failure };
      }),
    };
  },
});
