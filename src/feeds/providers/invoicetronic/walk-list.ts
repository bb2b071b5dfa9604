import { type HttpSettings, ResponseTooLarge } from "../../pull/http-client.js";
import { fetchList, type ItemPage, type List, listFault } from "./api.js";

// The API allows 200.
const PAGE_ITEMS_MAX = 128;
// One item that has been seen and one that has not.
const PAGE_ITEMS_MIN = 2;
const SETBACKS_MAX = 5;

/** How far a list has been read. */
export interface Place {
  readonly lastId: number;
  /** How many items came up to and including that one. Only a hint, since items leave and join. */
  readonly offset: number;
}

export interface Step extends ItemPage {
  /** Null once the list has ended. */
  readonly next: Place | null;
}

interface Window extends ItemPage {
  readonly start: number;
  readonly size: number;
}

/**
 * Gives each item after `place` once, in order of id. The API has no filter on ids, so each page is asked for so that
 * it begins with an item already seen. One that does not may have a gap before it, and the walk steps back.
 */
export async function* walkList(
  http: HttpSettings,
  list: List,
  filter: Record<string, string>,
  place: Place | null,
): AsyncGenerator<Step> {
  let { lastId, offset } = place ?? { lastId: Number.NEGATIVE_INFINITY, offset: 0 };
  let [setbacks, wentForward] = [0, false];
  for (;;) {
    const { start, size, items, total, time } = await fetchWindow(http, list, filter, offset, PAGE_ITEMS_MAX);
    if (items.some(({ id }, at) => at > 0 && id <= items[at - 1].id)) throw listFault(list, "is not in order of id");
    if (start > 0 && (items.length === 0 || items[0].id > lastId)) {
      if (wentForward && ++setbacks > SETBACKS_MAX) throw listFault(list, "kept shifting while it was read");
      [offset, wentForward] = [start, false];
      continue;
    }
    const unseen = items.filter(({ id }) => id > lastId);
    [offset, wentForward] = [start + items.length, true];
    const isLast = total === null ? items.length < size : offset >= total;
    if (unseen.length === 0 && !isLast) {
      if (items.length < size) throw listFault(list, `ends before the ${total} items that it counts`);
      continue;
    }
    setbacks = 0;
    lastId = unseen.at(-1)?.id ?? lastId;
    yield { items: unseen, total, time, next: isLast ? null : { lastId, offset } };
    if (isLast) return;
  }
}

async function fetchWindow(
  http: HttpSettings,
  list: List,
  filter: Record<string, string>,
  offset: number,
  sizeMax: number,
): Promise<Window> {
  const size = sizeAcross(offset, sizeMax);
  const page = Math.floor(offset / size);
  try {
    const query = { ...filter, page: String(page + 1), page_size: String(size), sort: "id" };
    return { ...(await fetchList(http, list, query)), start: page * size, size };
  } catch (error) {
    if (!(error instanceof ResponseTooLarge) || sizeMax <= PAGE_ITEMS_MIN) throw error;
    return fetchWindow(http, list, filter, offset, sizeMax / 2);
  }
}

/** The page size whose page holds the items on both sides of `offset`, and the most after it. */
function sizeAcross(offset: number, sizeMax: number): number {
  if (offset === 0) return sizeMax;
  const gainOf = (size: number): number => (size - (offset % size)) % size;
  let best = PAGE_ITEMS_MIN;
  for (let size = best + 1; size <= sizeMax || gainOf(best) === 0; size++) if (gainOf(size) > gainOf(best)) best = size;
  return best;
}
