import { FIELD_CHARACTERS_MAX } from "../limits.js";
import type { Columns } from "./columns.js";
import type { Table } from "./find-table.js";
import type { GridRow } from "./grid.js";
import type { RowReader } from "./row-reader.js";

const BATCH_ROWS = 1000;
/** Wide rows make smaller batches. Each piece of a grid comes from a bounded stretch of its file. */
const BATCH_PIECES_MAX = 64;

/** The rows under the header, in batches. */
export async function* bodyOf({ grid, headerPosition }: Table): AsyncGenerator<GridRow[]> {
  let batch: GridRow[] = [];
  let pieces = 0;
  for await (const rows of grid.rows()) {
    for (const row of rows) if (row.position > headerPosition) batch.push(row);
    if (batch.length === 0 || (++pieces < BATCH_PIECES_MAX && batch.length < BATCH_ROWS)) continue;
    yield batch;
    batch = [];
    pieces = 0;
  }
  if (batch.length > 0) yield batch;
}

/**
 * Decides the decimal mark and date order of each column before a batch is read. The batch itself nearly always
 * does; the rest of the table is searched only for a cell that stays in doubt, and only once.
 */
export class ColumnSettler {
  private hasSeenAll = false;

  constructor(private readonly reader: RowReader<Columns>) {}

  async settle(batch: readonly GridRow[]): Promise<void> {
    if (this.hasSeenAll) return;
    this.observe(batch);
    if (!this.isInDoubt()) return;
    const seenPosition = batch[batch.length - 1].position;
    for await (const rows of bodyOf(this.reader.table)) {
      this.observe(rows.filter(({ position }) => position > seenPosition));
      if (!this.isInDoubt()) return;
    }
    this.hasSeenAll = true;
    const { fields } = this.reader;
    for (const { amounts, dates } of fields) {
      for (const sibling of fields) {
        if (sibling.amounts) amounts?.borrowFrom(sibling.amounts);
        if (sibling.dates) dates?.borrowFrom(sibling.dates);
      }
      dates?.followCustom();
    }
  }

  private observe(rows: readonly GridRow[]): void {
    for (const [at, { amounts, dates }] of this.reader.fields.entries()) {
      const convention = amounts ?? dates;
      if (convention === null || convention.isSettled) continue;
      if (this.reader.table.layout.slots[at] === null && rows[0]?.keys === undefined) continue;
      for (const row of rows) {
        const slot = this.reader.layoutOf(row).slots[at];
        const cell = slot && row.cells[slot.index];
        if (typeof cell === "string" && cell.length <= FIELD_CHARACTERS_MAX) convention.observe(cell.trim());
      }
      convention.conclude();
    }
  }

  private isInDoubt(): boolean {
    return this.reader.fields.some(({ amounts, dates }) => (amounts ?? dates)?.isInDoubt);
  }
}
