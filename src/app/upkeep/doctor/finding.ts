import { messageOf } from "../../../domain/errors.js";

export interface Finding {
  readonly check: "node" | "ledger" | "neo4j" | "graph";
  /** A warning needs no action before the next run; a failure does. */
  readonly status: "ok" | "warning" | "failed";
  readonly detail: string;
}

/** Turns an error into a finding, so that one failed check does not hide the others. */
export async function orFailure(check: Finding["check"], examine: () => Promise<Finding[]>): Promise<Finding[]> {
  try {
    return await examine();
  } catch (error) {
    return [{ check, status: "failed", detail: messageOf(error) }];
  }
}
