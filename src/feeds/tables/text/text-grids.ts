import type { Grid, GridRow } from "../grid.js";
import { TITLE_ROWS_MAX } from "../limits.js";
import type { TableSource } from "../source.js";
import { TableDecoder } from "./decode.js";
import { DELIMITERS, RowSplitter } from "./delimited.js";
import { isJsonLines, ObjectSplitter } from "./json-lines.js";
import { Lines, splitLines } from "./lines.js";

/** One way to see a source as rows, with enough of them to find its header. */
export interface Candidate {
  readonly grid: Grid;
  readonly firstRows: readonly GridRow[];
}

/** A text as JSON Lines, or else as split by each delimiter: the header shows which is right. */
export function textCandidates(source: TableSource, head: Buffer, encoding: string | undefined): Candidate[] {
  const firstLines = splitLines(new TableDecoder(head, encoding).write(head)).slice(0, 10 * TITLE_ROWS_MAX);
  return (isJsonLines(firstLines) ? [null] : DELIMITERS).map((delimiter) => {
    const splitter = splitterFor(delimiter);
    const firstRows = [...splitter.split(firstLines), ...splitter.end()].slice(0, TITLE_ROWS_MAX);
    return { grid: textGrid(new Lines(source, encoding), delimiter), firstRows };
  });
}

function textGrid(lines: Lines, delimiter: string | null): Grid {
  return {
    sheet: null,
    delimiter,
    isEncodingGuessed: () => lines.isEncodingGuessed,
    async *rows(): AsyncGenerator<GridRow[]> {
      const splitter = splitterFor(delimiter);
      for await (const batch of lines.read()) yield splitter.split(batch);
      yield splitter.end();
    },
  };
}

function splitterFor(delimiter: string | null): RowSplitter | ObjectSplitter {
  return delimiter === null ? new ObjectSplitter() : new RowSplitter(delimiter);
}
