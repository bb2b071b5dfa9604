export type Row = Record<string, unknown>;

export interface QueryResult {
  readonly command: string;
  readonly rowCount: number;
  readonly rows: Row[];
}

/** A result as Postgres prints it, with each column's type. */
export interface TextResult {
  readonly fields: readonly { readonly name: string; readonly dataTypeID: number }[];
  readonly rows: readonly (readonly (string | null)[])[];
}

/** One connection to Postgres, embedded or not. */
export interface Session {
  query(statement: string, parameters: readonly unknown[]): Promise<QueryResult>;
  /** Exactly one statement: Postgres itself refuses a second. */
  queryText(statement: string): Promise<TextResult>;
  script(statements: string): Promise<void>;
  /** Copies chunks of whole lines in COPY's text format into `table (columns)`. */
  copy(target: string, chunks: AsyncIterable<string>): Promise<void>;
  close(): Promise<void>;
}

const asText = (text: string): string => text;

/** By type id, where the two drivers would differ or lose something: `bigint`, `date` and `numeric`. */
export const EXACT_PARSERS: Readonly<Record<number, (text: string) => unknown>> = {
  20: BigInt,
  1082: asText,
  1700: asText,
};
