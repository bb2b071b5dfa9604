import { readOnlyQuery } from "../../ledger/read-only-query.js";
import type { Context } from "../context.js";

export interface QueryAnswer {
  /** Distinct: a second `count` becomes `count_2`. */
  readonly columns: readonly string[];
  /** As Postgres prints them. */
  readonly cells: readonly (readonly (string | null)[])[];
  /** The rows for JSON. Whatever a JSON number could not hold exactly stays text. */
  objects(): Record<string, unknown>[];
}

const EXACT_DIGITS_MAX = 15;

const asInteger = (text: string): unknown => (Number.isSafeInteger(Number(text)) ? Number(text) : text);
const asFloat = (text: string): unknown => (Number.isFinite(Number(text)) ? Number(text) : text);
const asTimestamp = (text: string): string => text.replace(/(?<=\d) (?=\d)/, "T").replace(/\+00$/, "Z");

/** By Postgres type id. */
const JSON_VALUES: Record<number, (text: string) => unknown> = {
  16: (text) => text === "t",
  20: asInteger,
  21: asInteger,
  23: asInteger,
  114: asJson,
  700: asFloat,
  701: asFloat,
  1114: asTimestamp,
  1184: asTimestamp,
  3802: asJson,
};

export async function queryLedger({ ledger }: Context, query: string): Promise<QueryAnswer> {
  const { fields, rows } = await readOnlyQuery(ledger, query);
  const columns = distinctNames(fields.map(({ name }) => name));
  const jsonValue = (text: string | null, column: number): unknown =>
    text === null ? null : (JSON_VALUES[fields[column].dataTypeID] ?? String)(text);
  const objectOf = (row: readonly (string | null)[]): Record<string, unknown> =>
    Object.fromEntries(row.map((text, column) => [columns[column], jsonValue(text, column)]));
  return { columns, cells: rows, objects: () => rows.map(objectOf) };
}

function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  for (const name of names) {
    let distinct = name;
    for (let copy = 2; taken.has(distinct); copy++) distinct = `${name}_${copy}`;
    taken.add(distinct);
  }
  return [...taken];
}

function asJson(text: string): unknown {
  const quoteIfInexact = (token: string): string => {
    const isExact = token.replace(/\D/g, "").length <= EXACT_DIGITS_MAX || String(Number(token)) === token;
    return token.startsWith('"') || (isExact && Number.isFinite(Number(token))) ? token : `"${token}"`;
  };
  return JSON.parse(text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, quoteIfInexact));
}
