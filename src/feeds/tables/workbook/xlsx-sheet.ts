import { SetoffError } from "../../../domain/errors.js";
import { type Cell, type Grid, type GridRow, isBlank, type MergedRange, type NumberFormat } from "../grid.js";
import { MERGED_OR_REPEATED_MAX } from "../limits.js";
import { MergedCells } from "./merged-cells.js";
import type { Attributes, Listener, Parts } from "./parts.js";
import { checkRowSize, errorCell, UNSAVED_FORMULA } from "./sheet.js";
import { TextGatherer } from "./xlsx-strings.js";

/** What the cells of every sheet refer to. */
export interface Lookups {
  readonly strings: readonly string[];
  readonly formats: readonly NumberFormat[];
  readonly generalFormat: NumberFormat;
}

const MERGED_CELL = /<(?:\w+:)?mergeCell\s+ref\s*=\s*["']([A-Z]+)(\d+):[A-Z]+(\d+)["']/g;
const MERGED_CELL_CHARACTERS_MAX = 200;

export function sheetRows(parts: Parts, part: string, lookups: Lookups): Grid["rows"] {
  let ranges: MergedRange[] | undefined;
  return async function* (): AsyncGenerator<GridRow[]> {
    ranges ??= await mergedRanges(parts, part);
    const [listener, merged] = [new SheetListener(lookups), new MergedCells(ranges)];
    for await (const _ of parts.stream(part, listener)) yield listener.rows.splice(0).map((row) => merged.fill(row));
  };
}

/** They are listed after the last row. A search finds them many times faster than parsing up to there would. */
async function mergedRanges(parts: Parts, part: string): Promise<MergedRange[]> {
  const ranges: MergedRange[] = [];
  let rest = "";
  for await (const piece of parts.text(part)) {
    const text = rest + piece;
    let end = Math.max(0, text.length - MERGED_CELL_CHARACTERS_MAX);
    for (const match of text.includes("mergeCell") ? text.matchAll(MERGED_CELL) : []) {
      const [top, bottom] = [Number(match[2]), Number(match[3])];
      if (bottom > top) ranges.push({ column: columnOf(match[1]), top, bottom });
      end = Math.max(end, match.index + match[0].length);
    }
    rest = text.slice(end);
    if (ranges.length > MERGED_OR_REPEATED_MAX) {
      throw new SetoffError(`a sheet has more than ${MERGED_OR_REPEATED_MAX} merged cells`, { code: "limit_exceeded" });
    }
  }
  return ranges.sort((one, other) => one.top - other.top);
}

class SheetListener implements Listener {
  readonly rows: GridRow[] = [];
  private readonly gatherer = new TextGatherer();
  private position = 0;
  private column = -1;
  private cells: (Cell | undefined)[] = [];
  private characters = 0;
  private attributes: Attributes = {};
  private hasFormula = false;

  constructor(private readonly lookups: Lookups) {}

  open(name: string, attributes: Attributes): void {
    this.gatherer.open(name);
    if (name === "c") {
      this.column = attributes.r === undefined ? this.column + 1 : columnOf(attributes.r);
      this.attributes = attributes;
      this.hasFormula = false;
    } else if (name === "row") {
      this.position = Number(attributes.r) || this.position + 1;
      this.column = -1;
      this.cells = [];
      this.characters = 0;
    } else if (name === "f") this.hasFormula = true;
  }

  text(text: string): void {
    this.gatherer.add(text);
  }

  close(name: string): void {
    this.gatherer.close(name);
    if (name === "row" && this.cells.length > 0) this.rows.push({ position: this.position, cells: this.cells });
    if (name !== "c") return;
    const text = this.gatherer.take();
    this.characters += text.length;
    checkRowSize(this.position, this.column, this.characters);
    const cell = this.cellOf(text);
    if (!isBlank(cell)) this.cells[this.column] = cell;
  }

  private cellOf(text: string): Cell {
    const { t: type = "n", s: style } = this.attributes;
    if (text === "") return this.hasFormula && type !== "str" ? UNSAVED_FORMULA : "";
    if (type === "s") return this.lookups.strings[Number(text)] ?? { kind: "fault", fault: "has lost its text" };
    if (type === "e") return errorCell(text);
    if (type === "b") return /^(?:1|true)$/i.test(text) ? "TRUE" : "FALSE";
    if (type !== "n") return text;
    const format = this.lookups.formats[Number(style ?? 0)] ?? this.lookups.generalFormat;
    return { kind: "number", literal: text.trim(), format };
  }
}

/** `AB12` is in column 27, counting from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}
