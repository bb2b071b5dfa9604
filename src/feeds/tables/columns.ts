/** An `id` is refused when a spreadsheet has damaged it. A `currency` also applies to the amounts in its row. */
export type ColumnType = "id" | "text" | "amount" | "date" | "currency";

export interface ExpectedColumn {
  readonly type: ColumnType;
  /** The table must have it, and no row may leave it empty unless `mayBeEmpty`. */
  readonly required?: boolean;
  readonly mayBeEmpty?: boolean;
  /** An amount may end in a debit or credit mark, as in `50,00 H`. */
  readonly mayBeMarked?: boolean;
  /**
   * Other headers it goes by, best first; those in one inner list are as good as each other. Case, accents, spaces
   * and punctuation do not count. The field's own name comes first unless it is listed.
   */
  readonly headers?: readonly (string | readonly string[])[];
}

/** By field name, as `map` spells it. */
export type Columns = Readonly<Record<string, ExpectedColumn>>;

export type Mark = "debit" | "credit";

export interface TableAmount {
  /** Plain, as in `-1234.50`. `minorUnits` makes money of it. */
  readonly decimal: string;
  /** From the row, the cell, the header or `currency`; null when none of them names one. */
  readonly currency: string | null;
  readonly mark?: Mark;
}

type ValueOf<Of extends ExpectedColumn> =
  | (Of["type"] extends "amount" ? TableAmount : string)
  | (Of extends { required: true } ? (Of extends { mayBeEmpty: true } ? null : never) : null);

/** Dates are `YYYY-MM-DD`; an empty or absent cell is null. */
export type Values<Of extends Columns> = { readonly [Field in keyof Of]: ValueOf<Of[Field]> };

export interface GoodRow<Of extends Columns> {
  readonly place: string;
  readonly values: Values<Of>;
  readonly error?: undefined;
  readonly warning?: string;
}

export interface BadRow<Of extends Columns = Columns> {
  readonly place: string;
  readonly values?: undefined;
  readonly error: string;
  /** Set on a total, a comment or a repeated header, which is no mistake. */
  readonly isAside?: boolean;
  /** Set when a flag would settle it. */
  readonly isAmbiguous?: boolean;
  /** The cells that could be read, and null for the others. */
  readonly legible?: Partial<Values<Of>>;
}

export type TableRow<Of extends Columns> = GoodRow<Of> | BadRow<Of>;
