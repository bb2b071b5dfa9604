import { UsageError } from "../../../domain/errors.js";
import { optionName } from "../../../domain/option-name.js";
import type { InvoiceTableOptions } from "../../../domain/table-options.js";
import { checkMappedFields, lackFault, type Matcher, numberedColumn } from "../header.js";
import { chooseAmountColumns } from "./amount-columns.js";
import { needsCurrency } from "./blank-currency.js";
import { DraftLayout } from "./draft-layout.js";
import {
  type Field,
  type InvoiceLayout,
  LEADING_AMOUNTS,
  MAPPABLE_FIELDS,
  PART_FIELDS,
  VALUE_FIELDS,
  WORD_FIELDS,
} from "./fields.js";
import { chooseCurrencyColumn, claimByCells, confirmHeaders } from "./judge-cells.js";
import { BOOKS_ADVICE, chooseNumberColumns, choosePartyColumns } from "./party-columns.js";
import { Sample } from "./sample.js";
import { checkUnusedAmounts } from "./unused-amounts.js";

const NUMBER_FIELDS: readonly Field[] = ["id", "seller_number", "credit_number"];
const NO_SAMPLE = new Sample([]);
const TELLING_FIELDS = /^(?:id|debtor|creditor|amount|open|currency|issue_date|due_date|type|corrects)/;

/** Finds an invoice's fields in a row of headers. With a sample of the rows it also judges their cells. */
export class InvoiceMatcher implements Matcher {
  constructor(
    private readonly options: InvoiceTableOptions,
    private readonly sample: Sample | null = null,
  ) {
    checkMappedFields(options.map, MAPPABLE_FIELDS);
    const { receivablesOf, payablesOf } = options;
    if (
      receivablesOf?.trim() === "" ||
      payablesOf?.trim() === "" ||
      (payablesOf ?? receivablesOf) !== (receivablesOf ?? payablesOf)
    ) {
      throw new UsageError(
        `${optionName("receivables_of")} and ${optionName("payables_of")} must name one company, whose books the table is`,
        {
          code: "invalid_exporter",
          facts: { receivables_of: receivablesOf, payables_of: payablesOf },
        },
      );
    }
  }

  get isPositional(): boolean {
    const { map = {}, receivablesOf, payablesOf } = this.options;
    const has = (...fields: readonly Field[]): boolean => fields.some((field) => numberedColumn(map[field]) !== null);
    const hasParties =
      (receivablesOf ?? payablesOf) === undefined
        ? (has("debtor") && has("creditor")) || (has("company") && has("counterparty"))
        : has("debtor", "creditor", "counterparty");
    return has("id") && has(...LEADING_AMOUNTS) && hasParties;
  }

  match(headers: readonly string[]): InvoiceLayout {
    const draft = new DraftLayout(headers, this.options, this.sample ?? NO_SAMPLE);
    const found = new Set(draft.claims.map(({ field }) => field).filter((field) => TELLING_FIELDS.test(field))).size;
    if (this.sample !== null && missingFields(draft, false).length === 0) {
      confirmHeaders(draft);
      draft.release(draft.all("type").slice(1));
      chooseNumberColumns(draft);
      claimByCells(draft);
      if (this.options.asIssued)
        for (const claim of draft.all("payment_date")) draft.change(claim, { field: "paid_on" });
      choosePartyColumns(draft);
      chooseAmountColumns(draft);
      chooseCurrencyColumn(draft);
      chooseDateColumns(draft);
      checkUnusedAmounts(draft);
    }
    const missing = missingFields(draft, this.sample !== null);
    const lacksParty = missing.includes("debtor") || missing.includes("creditor");
    const advice = lacksParty && draft.exporter === undefined ? `; or, ${BOOKS_ADVICE}` : "";
    const lack = missing.length > 0 ? lackFault(missing, headers, this.options.map) + advice : null;
    const byField = Object.fromEntries(draft.claims.toSorted((a, b) => b.rank - a.rank).map((at) => [at.field, at]));
    const open = draft.best("open") ?? draft.best("local_open");
    return {
      headers,
      slots: VALUE_FIELDS.map((field) =>
        field === "paid_on" && !this.options.asIssued ? null : (byField[field] ?? null),
      ),
      found,
      isComplete: lack === null,
      fault: lack ?? draft.fault,
      claims: draft.claims.toSorted((one, other) => one.index - other.index),
      byField,
      wordColumns: draft.all(...WORD_FIELDS),
      partColumns: draft.all(...PART_FIELDS),
      isPlain: draft.isPlain,
      isConverted: draft.isConverted,
      isOpenSigned: open !== undefined && draft.cells(open).numbers.some((value) => value !== null && value < 0),
      needsCurrency: needsCurrency(draft),
      habits: draft.habits,
      warnings: draft.warnings,
    };
  }
}

/** Of one company's books the other party may be in heading rows, so it needs no column. */
function missingFields(draft: DraftLayout, hasSeenCells: boolean): string[] {
  // `Open` may yet turn out to head amounts.
  const mayHaveAmount = !hasSeenCells && draft.has("is_open");
  const hasParties = draft.exporter !== undefined || (draft.names("company") && draft.names("counterparty"));
  const missing = [
    !draft.has(...NUMBER_FIELDS) && "id",
    !hasParties && !draft.names("debtor") && "debtor",
    !hasParties && !draft.names("creditor") && "creditor",
    !draft.has(...LEADING_AMOUNTS, "line_amount") && !mayHaveAmount && "amount",
  ];
  return [...new Set([...missing.filter((field) => field !== false), ...draft.unmapped])];
}

function chooseDateColumns(draft: DraftLayout): void {
  for (const field of ["issue_date", "due_date"] as const) {
    const best = draft.best(field);
    const isLoose = best !== undefined && /\.(?:other|posting)$/.test(best.list) && !best.isMapped;
    draft.dismiss(draft.choose(field, !isLoose));
    // A table that names both parties is read without a date that is only loosely the invoice's.
    if (isLoose && draft.namesBothParties) draft.change(best, { isDispensable: true });
  }
}
