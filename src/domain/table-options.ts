export type DecimalMark = "point" | "comma";
export type DateOrder = "dmy" | "mdy" | "ymd";

/** What a table may leave open. Whatever is not given is worked out from the table itself. */
export interface TableOptions {
  /** For each field, the header of its column, or `#3` for the third column. */
  readonly map?: Readonly<Record<string, string>>;
  readonly decimal?: DecimalMark;
  readonly dateOrder?: DateOrder;
  /** Of text with no byte-order mark. */
  readonly encoding?: string;
  /** A sheet's name, its number from 1, or `*` for every sheet that holds such a table. */
  readonly sheet?: string;
  /** Of amounts whose table names none. */
  readonly currency?: string;
}
