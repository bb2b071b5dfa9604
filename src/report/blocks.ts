import { type Markup, type MarkupContent, markup } from "./markup.js";

export interface PrintedColumn<Row> {
  readonly title: string;
  readonly cell: (row: Row, index: number) => MarkupContent;
  /** A `number` is aligned right; a `minor` column is left out on a phone. */
  readonly kind?: "number" | "minor" | "number minor";
}

/** Its frame takes the focus, so that a table too wide for the screen can be scrolled by keyboard. */
export function table<Row>(label: string, columns: readonly PrintedColumn<Row>[], rows: readonly Row[]): Markup {
  const classes = columns.map(({ kind }) => (kind ? markup` class="${kind}"` : null));
  const titles = columns.map(({ title }, column) => markup`<th scope="col"${classes[column]}>${title}</th>`);
  const cells = (row: Row, index: number): Markup[] =>
    columns.map(({ cell }, column) => markup`<td${classes[column]}>${cell(row, index)}</td>`);
  return markup`<div class="table" role="group" aria-label="${label}" tabindex="0"><table>
<thead><tr>${titles}</tr></thead>
<tbody>${rows.map((row, index) => markup`<tr>${cells(row, index)}</tr>\n`)}</tbody>
</table></div>`;
}

export type Figure = readonly [name: string, value: MarkupContent, note?: string];

export function figures(list: readonly Figure[]): Markup {
  const tiles = list.map(
    ([name, value, note]) =>
      markup`<div><dt>${name}</dt><dd>${value}${note ? markup`<small>${note}</small>` : null}</dd></div>`,
  );
  return markup`<dl class="figures">${tiles}</dl>`;
}

export function section(id: string, title: string, content: MarkupContent): Markup {
  return markup`<section id="${id}" aria-labelledby="${id}-title"><h2 id="${id}-title">${title}</h2>\n${content}</section>\n`;
}

export function warning(text: MarkupContent): MarkupContent {
  return text ? markup`<p class="warning">${text}</p>` : null;
}
