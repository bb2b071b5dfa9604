/** A plain decimal, as in `-1234.50`, for each currency. */
export type TotalsByCurrency = Readonly<Record<string, string>>;

/** How one table was read. Plain JSON. */
export interface TableReading {
  readonly source: string;
  readonly sheet: string | null;
  /** For each field that the table has, the header of its column, or `#3` for a column with none. */
  readonly columns: Readonly<Record<string, string>>;
  /** The headers of the columns that were not used. */
  readonly ignored: readonly string[];
  /** Of a table of invoices: its debts less its credits. */
  readonly totals?: TotalsByCurrency;
  /** The total that the table prints under its rows, and whether they add up to it. */
  readonly printedTotal?: { readonly totals: TotalsByCurrency; readonly agrees: boolean };
  readonly warnings?: readonly string[];
}

/** Called once for each table, after its last row. */
export type TableListener = (reading: TableReading) => void;

/** Equal for tables with the same headers, whatever they were read as. */
export function layoutOf({ columns, ignored }: TableReading): string {
  const headers = [...Object.values(columns), ...ignored].map((header) => header.toLowerCase());
  return [...new Set(headers)].sort().join("\n");
}
