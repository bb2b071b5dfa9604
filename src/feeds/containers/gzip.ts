import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { messageOf, SetoffError } from "../../domain/errors.js";
import { isMachineFault } from "../machine-fault.js";
import { type Content, keepStream, streamOf } from "./content.js";
import type { UnpackingBudget } from "./unpacking-budget.js";

export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** Unpacks all of it before any is used, so that a cut or damaged file gives no rows at all. */
export async function gunzip(packed: Content, budget: UnpackingBudget): Promise<Content> {
  const inflater = createGunzip({ chunkSize: 2 ** 16 });
  try {
    return await keepStream(
      pipeline(streamOf(packed), inflater, () => {}),
      (chunk, size) => {
        budget.checkMember(inflater.bytesWritten, size);
        budget.spend(chunk.length);
      },
    );
  } catch (error) {
    throw unpackingError(error, "gzip");
  }
}

export function unpackingError(error: unknown, format: string): unknown {
  if (error instanceof SetoffError || isMachineFault(error)) return error;
  return new SetoffError(`the ${format} data is damaged or cut short (${messageOf(error)})`, {
    code: "unreadable_file",
  });
}
