// What the server and the command line's client agree on, beside the operations' own schemas.
import { z } from "../app/zod.js";
import { ERROR_CODES } from "../domain/error-codes.js";
import type { ErrorRecord } from "../domain/errors.js";
import { optionSchemas } from "../feeds/option-schemas.js";
import { flag, text } from "./fields.js";

export const IDEMPOTENCY_HEADER = "idempotency-key";
export const IDEMPOTENCY_KEY = text
  .regex(/^[!-~]{1,255}$/, "expected up to 255 letters, digits and signs")
  .describe("Of your choosing, such as a UUID. A request that is sent again under it is carried out once.");
/** The label of a shell that speaks through the server which holds its ledger. It is percent-encoded. */
export const ACTOR_HEADER = "setoff-actor";

/** A part of an upload that says more of each file, in their order. The command line sends it for folders. */
export const FILE_DETAILS_PART = "file_details";
export const FILE_DETAILS = z.array(
  z
    .strictObject({
      name: text.max(4_096),
      found: flag.describe("It was found in a folder, where files that are no invoices are to be expected."),
      profile: z
        .strictObject(optionSchemas(z, text).ofInvoices)
        .partial()
        .describe("From the profiles of its folders."),
      fault: text.max(1_000).describe("Why it could not be read."),
    })
    .partial(),
);

/** Wrong usage is always 400, and nothing else is. */
export const USAGE_STATUS = 400;

export function httpStatusOf({ code, isUsage }: ErrorRecord): number {
  return isUsage ? USAGE_STATUS : ERROR_CODES[code][0];
}

/** Without a body, the input is in the query string. */
export function hasBody(method: string): boolean {
  return method !== "GET" && method !== "DELETE";
}
