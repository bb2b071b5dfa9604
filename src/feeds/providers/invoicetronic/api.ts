import { z } from "zod";
import { SetoffError } from "../../../domain/errors.js";
import { getJson, type HttpSettings, serverTime } from "../../pull/http-client.js";

export const NAME = "invoicetronic";

export type List = "receive" | "send" | "update";

/** The fields read from the items of all three lists. */
const ITEM = z.object({
  id: z.int(),
  /** The exchange system's id of the sending. */
  identifier: z.string().nullish(),
  file_name: z.string().nullish(),
  payload: z.string().nullish(),
  encoding: z.string().nullish(),
  latest_state: z.string().nullish(),
  state: z.string().nullish(),
  send_id: z.int().nullish(),
  errors: z.array(z.object({ code: z.string().nullish() })).nullish(),
});
export type Item = z.infer<typeof ITEM>;

export interface ItemPage {
  readonly items: readonly Item[];
  readonly total: number | null;
  /** By the provider's clock. */
  readonly time: number;
}

export async function fetchList(http: HttpSettings, list: List, query: Record<string, string>): Promise<ItemPage> {
  const { body, headers } = await getJson(http, list, query);
  const counted = headers.get("invoicetronic-total-count") ?? "";
  const total = /^\d+$/.test(counted) ? Number(counted) : null;
  return { items: expected(z.array(ITEM), body ?? [], list), total, time: serverTime(headers) };
}

/** Null when it is no longer there. */
export async function fetchSent(http: HttpSettings, id: number): Promise<Item | null> {
  const { body } = await getJson(http, `send/${id}`, { include_payload: "true" });
  return body === null ? null : expected(ITEM, body, "send");
}

export function listFault(list: List, fault: string): SetoffError {
  return new SetoffError(`the answer of /${list} ${fault}`, { code: "feed_failed" });
}

function expected<Shape>(schema: z.ZodType<Shape>, body: unknown, list: List): Shape {
  const parsed = schema.safeParse(body);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw listFault(list, `does not follow the API's specification at [${path.join(".")}]: ${message}`);
}
