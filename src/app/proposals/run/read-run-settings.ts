import { SetoffError } from "../../../domain/errors.js";
import { defaultSolveOptions } from "../../../engine/solve-options.js";
import type { Database } from "../../../ledger/ledger.js";
import { readStoredSettings } from "../../../ledger/runs/record-run.js";
import { z } from "../../zod.js";
import { RUN_SETTINGS_VERSION, type RunSettings } from "./run-request.js";

const text = z.string().optional();
const GOAL = z.union([
  z.object({ hurdle: z.number(), budget: text }),
  z.object({ inclusion: z.number() }),
  z.object({ budget: z.string() }),
]);
const VERSIONED = z.object({ version: z.int().default(1) });

/** Version 1 has no version field, and its runs took invoices with an undecided conflict. */
const SETTINGS = z.looseObject({
  options: z.looseObject({
    goal: GOAL,
    strategy: z.string(),
    seed: z.number(),
    timeLimitSeconds: z.number().nullable(),
    threads: z.number().nullable(),
    partial: z.boolean(),
    paper: z.looseObject({}),
    preferences: z.object({ overdueFirst: z.boolean(), breadth: z.boolean() }),
  }),
  goals: z.record(z.string(), GOAL).optional(),
  currencies: z.array(z.string()).optional(),
  eligibility: z
    .looseObject({
      issuedFrom: text,
      issuedUntil: text,
      dueFrom: text,
      dueUntil: text,
      minAmount: text,
      maxAmount: text,
      membersOnly: z.boolean().optional(),
      matchedOnly: z.boolean().optional(),
      evenInConflict: z.boolean().optional(),
    })
    .optional(),
  limits: z.object({ file: text, defaultLimit: text }).optional(),
  netting: z.boolean().optional(),
  cashFile: text,
  rates: z.object({ file: z.string(), base: z.string() }).optional(),
  maxExposure: text,
  today: z.string(),
});

/** A run's settings in today's form, whichever release stored them. An option that it lacked takes its default. */
export async function readRunSettings(db: Database, runId: number): Promise<RunSettings> {
  const stored = await readStoredSettings(db, runId);
  const { version } = parse(VERSIONED, stored, runId);
  if (version > RUN_SETTINGS_VERSION) {
    throw new SetoffError(
      `the settings of run ${runId} are newer than this program (version ${version}): upgrade setoff`,
      { code: "ledger_too_new", facts: { run_id: runId, settings_version: version } },
    );
  }
  const { options, ...settings } = parse(SETTINGS, stored, runId);
  const defaults = defaultSolveOptions(options.goal);
  const paper = { ...defaults.paper, ...options.paper };
  const eligibility = version === 1 ? { ...settings.eligibility, evenInConflict: true } : settings.eligibility;
  return { ...settings, eligibility, version: RUN_SETTINGS_VERSION, options: { ...defaults, ...options, paper } };
}

function parse<Parsed>(schema: z.ZodType<Parsed>, stored: unknown, runId: number): Parsed {
  const { data, error } = schema.safeParse(stored);
  if (!error) return data;
  throw new SetoffError(`the settings of run ${runId} cannot be read: ${z.prettifyError(error)}`, {
    code: "proposal_damaged",
    facts: { run_id: runId },
  });
}
