import type { Cell, GridRow, MergedRange } from "../grid.js";

/** Gives a cell that is merged over several rows to each of them. One serves one pass over a sheet. */
export class MergedCells {
  private next = 0;
  /** By column. */
  private readonly current = new Map<number, { range: MergedRange; cell: Cell | undefined }>();

  /** `ranges` are in the order of their first rows. More may be added, each before its first row is filled. */
  constructor(private readonly ranges: readonly MergedRange[]) {}

  fill(row: GridRow): GridRow {
    const { position } = row;
    for (; this.ranges[this.next]?.top <= position; this.next++) {
      const range = this.ranges[this.next];
      this.current.set(range.column, { range, cell: range.top === position ? row.cells[range.column] : undefined });
    }
    if (this.current.size === 0) return row;
    const cells = [...row.cells];
    const merged: MergedRange[] = [];
    for (const [column, { range, cell }] of this.current) {
      if (range.bottom < position) this.current.delete(column);
      else if (cell !== undefined) {
        cells[column] = cell;
        merged.push(range);
      }
    }
    return merged.length === 0 ? row : { position, cells, merged };
  }
}
