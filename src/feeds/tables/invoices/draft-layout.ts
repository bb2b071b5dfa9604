import { optionName } from "../../../domain/option-name.js";
import type { InvoiceTableOptions } from "../../../domain/table-options.js";
import { quoted } from "../grid.js";
import { columnName, mappedSlots, rivalryFault } from "../header.js";
import { textKey } from "../vocabulary/vocabulary.js";
import { type Field, type FieldMatch, fieldsOf, type Role } from "./fields.js";
import { meaningOfHeader } from "./header-meaning.js";
import { habitsOf, type SystemHabits } from "./known-systems.js";
import type { Sample, SampledColumn } from "./sample.js";

const PLAIN_HEADERS = ["id", "debtor", "creditor", "amount"];
/** In a plain table, a column named exactly so outranks any other for its field. */
const OWN_HEADERS = [...PLAIN_HEADERS, "currency", "issuedate", "dudate", "debtorname", "creditorname", "type"];
const MAPPED_RANK = -2;
const OWN_RANK = -1;

/** A layout while it is worked out. It starts from `map` and the headers, and each step then narrows it. */
export class DraftLayout {
  claims: FieldMatch[] = [];
  readonly warnings: string[] = [];
  readonly isPlain: boolean;
  /** Fields that `map` gives to a column that is not there. */
  readonly unmapped: string[] = [];
  /** Columns that `ignoreColumns` names, or that a step has found harmless. */
  readonly dismissed = new Set<number>();
  /** What the headers said, before any step changed it. */
  readonly headed: readonly FieldMatch[];
  readonly habits: SystemHabits;
  fault: string | null = null;
  isConverted = false;

  constructor(
    readonly headers: readonly string[],
    readonly options: InvoiceTableOptions,
    private readonly sample: Sample,
  ) {
    for (const name of options.ignoreColumns ?? []) {
      for (const { index } of mappedSlots(name, headers) ?? []) this.dismissed.add(index);
    }
    this.habits = habitsOf(headers);
    const keys = headers.map(textKey);
    const implied = [options.receivablesOf && "creditor", options.payablesOf && "debtor"];
    this.isPlain = PLAIN_HEADERS.every((field) => keys.includes(field) || implied.includes(field));
    for (const [field, wanted] of Object.entries(options.map ?? {})) this.map(field as Field, wanted);
    const mapped = new Set(this.claims.map(({ index }) => index));
    for (const [index, header] of headers.entries()) {
      // A line split at the wrong delimiter is one cell.
      const meaning =
        mapped.has(index) || this.dismissed.has(index) || headers.length === 1
          ? null
          : meaningOfHeader(this.habits.synonyms?.get(header) ?? header);
      const isOwn = this.isPlain && OWN_HEADERS.includes(keys[index]);
      if (meaning !== null) this.claims.push({ ...meaning, index, ...(isOwn && { rank: OWN_RANK }) });
    }
    this.headed = [...this.claims];
  }

  private map(field: Field, wanted: string): void {
    const slots = mappedSlots(wanted, this.headers) ?? [];
    if (slots.length === 0) this.unmapped.push(field);
    for (const slot of slots) {
      const known = meaningOfHeader(this.headers[slot.index] ?? "");
      // The header still tells what kind of amount it is, and so whether payments and tax are counted in it.
      const isKindOfAmount = field === "amount" && (known?.field === "open" || known?.field === "net");
      const list = known !== null && (known.field === field || isKindOfAmount) ? known.list : "mapped";
      const claim = { ...slot, field: isKindOfAmount ? known.field : field, list, rank: MAPPED_RANK, isMapped: true };
      const isTaxId = (field === "debtor" || field === "creditor") && known?.country;
      this.claims.push(isTaxId ? { ...claim, field: `${field}_tax_id`, country: known.country } : claim);
    }
  }

  /** The company that `receivablesOf` or `payablesOf` names. */
  get exporter(): string | undefined {
    return this.options.receivablesOf ?? this.options.payablesOf;
  }

  /** Whether the table itself says who owes whom. */
  get namesBothParties(): boolean {
    return this.names("debtor") && this.names("creditor");
  }

  names(role: Role): boolean {
    return this.has(...fieldsOf(role));
  }

  has(...fields: readonly Field[]): boolean {
    return this.claims.some(({ field }) => fields.includes(field));
  }

  /** Best first. */
  all(...fields: readonly Field[]): FieldMatch[] {
    return this.claims.filter(({ field }) => fields.includes(field)).sort((one, other) => one.rank - other.rank);
  }

  best(...fields: readonly Field[]): FieldMatch | undefined {
    return this.all(...fields)[0];
  }

  cells({ index }: Pick<FieldMatch, "index">): SampledColumn {
    return this.sample.column(this.headers, index);
  }

  name({ index }: Pick<FieldMatch, "index">): string {
    return quoted(columnName(this.headers, index));
  }

  unclaimed(): number[] {
    const claimed = new Set(this.claims.map(({ index }) => index));
    return [...this.headers.keys()].filter((index) => !claimed.has(index) && !this.dismissed.has(index));
  }

  change(claim: FieldMatch, change: Partial<FieldMatch>): void {
    this.claims = this.claims.map((each) => (each === claim ? { ...claim, ...change } : each));
  }

  /** Frees columns, which are then judged by their cells like any unknown one. */
  release(claims: readonly FieldMatch[]): void {
    this.claims = this.claims.filter((claim) => !claims.includes(claim));
  }

  /** Leaves out columns that are known to change nothing. */
  dismiss(claims: readonly FieldMatch[]): void {
    this.release(claims);
    for (const { index } of claims) this.dismissed.add(index);
  }

  /** Keeps a field's best column. Two that fit equally and differ are a fault, if the field `isDecisive`. */
  choose(field: Field, isDecisive: boolean): FieldMatch[] {
    const [best, ...others] = this.all(field);
    const differs = (other: FieldMatch): boolean =>
      other.sign !== best.sign || this.cells(other).texts.some((text, row) => text !== this.cells(best).texts[row]);
    const rivals = others.filter((other) => other.rank === best.rank && differs(other));
    if (isDecisive && rivals.length > 0) {
      this.refuse(rivalryFault(field === "open" ? "amount" : field, [best, ...rivals], this.headers));
    }
    this.release(others);
    return others;
  }

  refuse(fault: string): void {
    this.fault ??= fault;
  }

  /** A plain table is taken at its word, so there a mere likeness only earns a warning. */
  doubt(column: Pick<FieldMatch, "index">, doubt: string, ...fields: Field[]): void {
    if (this.isPlain) this.warnings.push(`the column ${this.name(column)} ${doubt}, and was ignored`);
    else this.refuseColumn(column, doubt, ...fields);
  }

  /**
   * Refuses the table for a column that could change the money and is not understood. `fields` are what it may be.
   * With none, neither using it nor leaving it out would give the right amount.
   */
  refuseColumn(column: Pick<FieldMatch, "index">, doubt: string, ...fields: Field[]): void {
    const name = columnName(this.headers, column.index);
    const uses = fields.map((field) => `${optionName("map")} ${quoted(`${field}=${name}`)}`).join(" or ");
    const advice = `if so, use it with ${uses}; if it changes nothing, leave it out with ${optionName("ignore_columns")} ${quoted(name)}`;
    this.refuse(`the column ${quoted(name)} ${doubt}: ${fields.length > 0 ? advice : this.exportAdvice}`);
  }

  get exportAdvice(): string {
    const hasCurrency =
      this.has("currency") || this.options.currency !== undefined || this.claims.some(({ sign }) => sign);
    return `export the table again with a column for each invoice's open amount${hasCurrency ? "" : " and one for its currency"}`;
  }
}
