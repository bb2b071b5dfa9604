import { SetoffError } from "../../../domain/errors.js";
import { type Cell, type Grid, type GridRow, isBlank, type NumberFormat } from "../grid.js";
import { COLUMNS_MAX, LINE_CHARACTERS_MAX } from "../limits.js";
import type { Attributes, Listener, Parts } from "./parts.js";
import { TextGatherer } from "./strings.js";

/** What the cells of every sheet refer to. */
export interface Lookups {
  readonly strings: readonly string[];
  readonly formats: readonly NumberFormat[];
  readonly generalFormat: NumberFormat;
}

export function sheetGrid(parts: Parts, sheet: { name: string; part: string }, lookups: Lookups): Grid {
  return {
    sheet: sheet.name,
    delimiter: null,
    isEncodingGuessed: () => false,
    async *rows(): AsyncGenerator<GridRow[]> {
      const listener = new SheetListener(lookups);
      for await (const _ of parts.stream(sheet.part, listener)) yield listener.rows.splice(0);
    },
  };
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
    if (this.column < 0 || this.column >= COLUMNS_MAX || this.characters > LINE_CHARACTERS_MAX) {
      throw new SetoffError(
        `row ${this.position} has over ${COLUMNS_MAX} columns or ${LINE_CHARACTERS_MAX} characters`,
        { code: "limit_exceeded" },
      );
    }
    const cell = this.cellOf(text);
    if (!isBlank(cell)) this.cells[this.column] = cell;
  }

  private cellOf(text: string): Cell {
    const { t: type = "n", s: style } = this.attributes;
    if (text === "") {
      if (!this.hasFormula || type === "str") return "";
      return { kind: "fault", fault: "is a formula with no saved value: open the workbook and save it again" };
    }
    if (type === "s") return this.lookups.strings[Number(text)] ?? { kind: "fault", fault: "has lost its text" };
    if (type === "e") return { kind: "fault", fault: `shows the error ${text.slice(0, 20)}` };
    if (type === "b") return { kind: "fault", fault: "is TRUE or FALSE" };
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
