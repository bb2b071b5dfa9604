import { Markup, markup } from "../markup.js";

const WIDE_PIXELS = 896;
const NARROW_PIXELS = 350;

/** A chart drawn twice, since a wide one shrunk to a phone cannot be read. The stylesheet shows one of the two. */
export function picture(description: string, draw: (widthPixels: number) => string): Markup {
  const [wide, narrow] = [WIDE_PIXELS, NARROW_PIXELS].map((width) => new Markup(draw(width)));
  return markup`<div class="picture" role="img" aria-label="${description}"><div class="wide">${wide}</div><div class="narrow">${narrow}</div></div>`;
}

/** The figures behind a chart. They unfold for printing. */
export function folded(summary: string, content: Markup): Markup {
  return markup`<details><summary>${summary}</summary>${content}</details>`;
}
