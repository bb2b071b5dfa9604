import { SetoffError } from "../../domain/errors.js";
import { optionName } from "../../domain/option-name.js";
import { type Grid, type GridRow, textOf } from "./grid.js";
import type { Layout, Matcher } from "./header.js";
import { COLUMNS_MAX } from "./limits.js";
import type { TableUnits } from "./table-units.js";
import type { Candidate } from "./text/text-grids.js";

export interface Table {
  readonly grid: Grid;
  readonly layout: Layout;
  /** Rows up to this position are titles and the header. */
  readonly headerPosition: number;
  readonly titles: readonly GridRow[];
  /** The row under the header. */
  readonly firstRow?: GridRow;
  readonly units?: TableUnits;
}

/** The first row that has every required column, or else the one that comes nearest. Null for no rows at all. */
export function findHeader({ grid, firstRows }: Candidate, matcher: Matcher): Table | null {
  let nearest: Table | null = null;
  for (const [at, { position, cells, keys, merged = [], fault }] of firstRows.entries()) {
    if (fault !== undefined || cells.length > COLUMNS_MAX) continue;
    const headers = keys ?? Array.from(cells, textOf);
    const isHeaderless = matcher.isPositional && keys === undefined && headers.some((text) => /^[-\d.,]+$/.test(text));
    const layout = matcher.match(isHeaderless ? headers.map(() => "") : headers);
    const next: GridRow | undefined = firstRows[at + 1];
    // Of two rows of headers that share merged cells, the lower names the columns.
    const isUpper = merged.some(
      ({ column, bottom }) =>
        next !== undefined && bottom >= next.position && layout.slots.some((slot) => slot?.index === column),
    );
    if (isUpper && !matcher.isPositional) continue;
    const table = {
      firstRow: isHeaderless ? undefined : next,
      grid,
      layout,
      titles: firstRows.filter((row) => keys === undefined && row.position < position),
      headerPosition: keys === undefined ? position - Number(isHeaderless) : 0,
    };
    if (layout.isComplete && layout.slots.every((slot) => slot === null || slot.index < headers.length)) return table;
    nearest = nearer(nearest, { ...table, layout: { ...layout, isComplete: false } });
  }
  return nearest;
}

export function nearer(one: Table | null, other: Table | null): Table | null {
  if (one === null || other === null) return one ?? other;
  const merit = ({ layout }: Table): number =>
    (Number(layout.isComplete) * COLUMNS_MAX + layout.found) * COLUMNS_MAX + layout.headers.filter(Boolean).length;
  return merit(other) > merit(one) ? other : one;
}

/** The table if its rows can be read, else the reason why not. */
export function usable(table: Table | null): Table {
  if (table === null)
    throw new SetoffError("it has no rows; JSON must have one whole object a line", { code: "unreadable_table" });
  const { fault, isComplete } = table.layout;
  if (isComplete && fault === null) return table;
  const sheet = table.grid.sheet === null ? "" : `sheet ${JSON.stringify(table.grid.sheet)}: `;
  throw new SetoffError(sheet + (fault ?? `it has fewer columns than ${optionName("map")} counts`), {
    code: "unreadable_table",
  });
}
