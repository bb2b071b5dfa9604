import { z } from "../../app/zod.js";
import { DISMISSIBLE_KINDS } from "../../domain/attention.js";
import { UsageError } from "../../domain/errors.js";
import { optionName } from "../../domain/option-name.js";
import { flag, id, note, text } from "../fields.js";
import { type Operation, operation } from "../operation.js";
import { STATUS, statusJson } from "../views/status.js";

export const showStatus = operation({
  name: "status",
  summary: "Show the last and the next run, and what needs a person.",
  route: "GET /status",
  kind: "query",
  runs: "in the background",
  permission: "read",
  input: z.strictObject({
    cron: text.optional().describe("When runs are expected. By default, as the nights were last scheduled."),
    time_zone: text.optional(),
  }),
  output: STATUS,
  async run({ stores, withLedger }, { cron, time_zone }) {
    const { readStatus } = await import("../../app/status/read-status.js");
    return statusJson(await readStatus(stores, withLedger, { cron, timeZone: time_zone }));
  },
});

const kind = z.enum(DISMISSIBLE_KINDS);
const DISMISSAL = z.strictObject({
  kind,
  ids: z.array(id).default([]),
  all: flag.default(false).describe("Every item of that kind."),
  note,
});
const DISMISSED = z.object({ kind, dismissed: z.array(id).optional(), restored: z.array(id).optional() });

function dismissing(
  verb: "dismiss" | "restore",
  path: string,
  summary: string,
): Operation<typeof DISMISSAL, typeof DISMISSED> {
  const dismissed = verb === "dismiss";
  const field = dismissed ? "dismissed" : "restored";
  return operation({
    name: `status ${verb}`,
    summary,
    route: `POST /status/${path}`,
    kind: "change",
    permission: "operate",
    input: DISMISSAL,
    output: DISMISSED,
    check({ ids, all }) {
      if (all === ids.length > 0) throw new UsageError(`give either ids or ${optionName("all")}`);
    },
    async run({ withLedger }, { kind, ids, all, note = null }) {
      const { dismissItems } = await import("../../app/status/attention.js");
      return {
        kind,
        [field]: await withLedger((context) => dismissItems(context, { kind, ids: all ? null : ids, dismissed, note })),
      };
    },
  });
}

export const dismissItems = dismissing(
  "dismiss",
  "dismissals",
  "Stop listing items that have been seen to. No debt or payment changes.",
);
export const restoreItems = dismissing("restore", "restorations", "List dismissed items again.");

export const examine = operation({
  name: "doctor",
  summary: "Check that the ledger and the graph can be reached, and agree.",
  route: "POST /examinations",
  kind: "job",
  permission: "read",
  input: z.strictObject({}),
  output: z.object({
    checks: z.array(z.object({ check: text, status: z.enum(["ok", "warning", "failed"]), detail: text })),
  }),
  async run({ stores, withLedger }) {
    const { examine } = await import("../../app/upkeep/doctor/examine.js");
    return { checks: await examine(stores, withLedger) };
  },
});
