import { SetoffError } from "../../domain/errors.js";
import { FILE_BYTES_MAX, GROWTH_FLOOR_BYTES, GROWTH_MAX, mebibytes, UNPACKED_BYTES_MAX } from "../limits.js";

// Room for several members that each reach their own limit, so that one bomb does not use up its neighbours' share.
const MEMBERS_AT_LIMIT = 4;

function grown(packedBytes: number): number {
  return Math.max(GROWTH_FLOOR_BYTES, packedBytes * GROWTH_MAX);
}

/** How much one file may still unpack to. It is shared by every depth, so nesting multiplies nothing. */
export class UnpackingBudget {
  private readonly totalBytes: number;
  private spentBytes = 0;

  constructor(fileBytes: number) {
    this.totalBytes = Math.min(UNPACKED_BYTES_MAX, MEMBERS_AT_LIMIT * grown(fileBytes));
  }

  /** Refuses a member that has grown, or says it will grow, from `packedBytes` to `unpackedBytes`. */
  checkMember(packedBytes: number, unpackedBytes: number): void {
    const limit = Math.min(FILE_BYTES_MAX, grown(packedBytes));
    if (unpackedBytes > limit) {
      throw new SetoffError(`it unpacks to more than ${mebibytes(limit)}, the limit for its packed size`, {
        code: "limit_exceeded",
      });
    }
  }

  spend(bytes: number): void {
    if (this.spentBytes + bytes > this.totalBytes) {
      throw new SetoffError(`its archive unpacks to more than ${mebibytes(this.totalBytes)}, the limit for its size`, {
        code: "limit_exceeded",
      });
    }
    this.spentBytes += bytes;
  }
}
