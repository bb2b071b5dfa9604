/** Which part of a list to read. */
export interface PageRequest {
  /** The `next_cursor` of the page before. */
  readonly cursor?: string;
  readonly limit: number;
}

export interface ListPage<Item> {
  readonly items: readonly Item[];
  /** Null at the end of the list. A page before the end may be short, or empty. */
  readonly next_cursor: string | null;
}

export const PAGE_ITEMS_MAX = 1_000;
