import { SetoffError } from "../../../domain/errors.js";
import type { Cell, GridRow } from "../grid.js";
import { JSON_DEPTH_MAX } from "../limits.js";

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|\bNaN\b/g;
/** The brackets and commas of an array written with one object a line. */
const ARRAY_PUNCTUATION = /^\[|[,\]]$/g;
const OPENING_LINES = 4;

export function isJsonLines(lines: readonly string[]): boolean {
  const first = lines.filter((line) => line.trim() !== "" && !isComment(line)).slice(0, OPENING_LINES);
  return first.some((_, at) => /^\s*\[?\s*\{\s*"/.test(first.slice(at).join("")));
}

/** Turns lines of JSON objects into rows. Nested objects are flattened, so `{"debtor": {"id": 1}}` has `debtor.id`. */
export class ObjectSplitter {
  private position = 0;
  private lastKeys: readonly string[] = [];

  split(lines: readonly string[]): GridRow[] {
    const rows: GridRow[] = [];
    for (const line of lines) {
      const position = ++this.position;
      const text = line.trim().replace(ARRAY_PUNCTUATION, "");
      if (text !== "" && !isComment(text)) rows.push(this.rowOf(text, position));
    }
    return rows;
  }

  end(): GridRow[] {
    return [];
  }

  private rowOf(text: string, position: number): GridRow {
    const keys: string[] = [];
    const cells: Cell[] = [];
    const numbers: string[] = [];
    const visit = (object: object, prefix: string, depth: number): void => {
      if (depth > JSON_DEPTH_MAX)
        throw new SetoffError(`objects are nested more than ${JSON_DEPTH_MAX} deep`, { code: "limit_exceeded" });
      for (const [key, value] of Object.entries(object)) {
        if (isObject(value)) visit(value, `${prefix}${key}.`, depth + 1);
        else {
          keys.push(prefix + key);
          cells.push(cellOf(value, numbers));
        }
      }
    };
    try {
      visit(parseKeepingDigits(text, numbers), "", 1);
    } catch (error) {
      if (!(error instanceof SetoffError)) throw error;
      return { position, cells: [], fault: error.message };
    }
    const isSame = keys.length === this.lastKeys.length && keys.every((key, index) => key === this.lastKeys[index]);
    if (!isSame) this.lastKeys = keys;
    return { position, cells, keys: this.lastKeys };
  }
}

/** `JSON.parse` rounds numbers to binary floats, so it is given each one's index in `numbers` instead. */
function parseKeepingDigits(text: string, numbers: string[]): object {
  const indexed = text.replace(STRING_OR_NUMBER, (token) => {
    if (token === "NaN") return "null";
    return token[0] === '"' ? token : ` ${numbers.push(token) - 1} `;
  });
  try {
    const value: unknown = JSON.parse(indexed);
    if (isObject(value)) return value;
  } catch {
    // The parser's own message would quote the rewritten line.
  }
  throw new SetoffError("the line is not one whole JSON object", { code: "unreadable_table" });
}

function cellOf(value: unknown, numbers: readonly string[]): Cell {
  if (typeof value === "number") return { kind: "number", literal: numbers[value] };
  if (Array.isArray(value)) return { kind: "fault", fault: "is a list" };
  return value === null ? "" : String(value);
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isComment(line: string): boolean {
  return line.startsWith("#") || line.startsWith("//");
}
