import { type GridRow, isBlank } from "../grid.js";
import { LINE_CHARACTERS_MAX, LINES_PER_ROW_MAX } from "../limits.js";

export const DELIMITERS = [",", ";", "\t", "|"];

/** A row whose last cell is still inside quotes. Its lines are kept in case the quote proves a stray one. */
interface OpenRow {
  readonly position: number;
  readonly cells: string[];
  readonly lines: string[];
  characters: number;
}

type Ending = "closed" | "open" | "broken";

/**
 * Splits lines into cells as RFC 4180 does. Written here because csv-parse alone takes several times as long as all
 * the rest of reading a table, and cannot go on from the next line after a stray quote. Tests hold the two equal.
 */
export class RowSplitter {
  private position = 0;
  private open: OpenRow | null = null;
  private rows: GridRow[] = [];

  constructor(private readonly delimiter: string) {}

  split(lines: readonly string[]): GridRow[] {
    this.rows = [];
    for (const line of lines) this.take(line);
    return this.rows;
  }

  end(): GridRow[] {
    this.rows = [];
    while (this.open !== null) this.abandon(this.open);
    return this.rows;
  }

  private take(line: string): void {
    const position = ++this.position;
    if (this.open !== null) this.extend(this.open, line);
    else if (!line.includes('"')) this.emit(position, splitPlain(line, this.delimiter));
    else {
      const cells: string[] = [];
      if (this.scan(line, 0, cells) === "closed") this.emit(position, cells);
      else this.open = { position, cells, lines: [], characters: line.length };
    }
  }

  private extend(row: OpenRow, line: string): void {
    row.lines.push(line);
    row.characters += line.length;
    const fits = row.lines.length < LINES_PER_ROW_MAX && row.characters <= LINE_CHARACTERS_MAX;
    const ending = fits ? this.resume(line, row.cells) : "broken";
    if (ending === "broken") this.abandon(row);
    if (ending !== "closed") return;
    this.open = null;
    this.emit(row.position, row.cells);
  }

  private abandon({ position, lines }: OpenRow): void {
    this.rows.push({ position, cells: [], fault: "a quote is opened and never closed" });
    this.open = null;
    this.position = position;
    for (const line of lines) this.take(line);
  }

  private emit(position: number, cells: string[]): void {
    if (!cells.every(isBlank)) this.rows.push({ position, cells });
  }

  private resume(line: string, cells: string[]): Ending {
    const close = closingQuote(line, 0);
    cells[cells.length - 1] += `\n${unescaped(line, 0, close)}`;
    if (close === line.length) return "open";
    const end = this.cellEnd(line, close);
    return isBlank(line.slice(close + 1, end)) ? this.scan(line, end + 1, cells) : "broken";
  }

  private scan(line: string, from: number, cells: string[]): Ending {
    for (let start = from; start <= line.length; ) {
      let quote = start;
      while (line[quote] === " ") quote++;
      const close = line[quote] === '"' ? closingQuote(line, quote + 1) : -1;
      const end = this.cellEnd(line, Math.max(start, close));
      // Quotes around only a part of a cell, as in `"Acme" Ltd`, are text.
      const isQuoted = close >= 0 && isBlank(line.slice(close + 1, end));
      cells.push(isQuoted ? unescaped(line, quote + 1, close) : line.slice(start, end));
      if (close === line.length) return "open";
      start = end + 1;
    }
    return "closed";
  }

  private cellEnd(line: string, from: number): number {
    const end = line.indexOf(this.delimiter, from);
    return end < 0 ? line.length : end;
  }
}

/** Twice as fast as `String.split`, which leaves compiled code for each line. */
function splitPlain(line: string, delimiter: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let end = line.indexOf(delimiter); end >= 0; end = line.indexOf(delimiter, start)) {
    cells.push(line.slice(start, end));
    start = end + 1;
  }
  cells.push(line.slice(start));
  return cells;
}

/** The first quote that is not doubled, or the end of the line. */
function closingQuote(line: string, from: number): number {
  let quote = line.indexOf('"', from);
  while (quote >= 0 && line[quote + 1] === '"') quote = line.indexOf('"', quote + 2);
  return quote < 0 ? line.length : quote;
}

function unescaped(line: string, start: number, end: number): string {
  const text = line.slice(start, end);
  return text.includes('"') ? text.replaceAll('""', '"') : text;
}
