import { needsAttention } from "../../domain/admission/batch-summary.js";
import { unlimitedLoansRecord } from "../../domain/credit-limits.js";
import { messageOf, SetoffError } from "../../domain/errors.js";
import type { LimitRow } from "../../domain/limit-table.js";
import { unmatchedLimitRecord } from "../../domain/limit-table.js";
import { formatAmount } from "../../domain/money.js";
import type { StoredProposal } from "../../domain/stored-proposal.js";
import { type Attempt, beginNight, failNight, finishNight } from "../../ledger/schedule/claim-night.js";
import type { Context } from "../context.js";
import { pullFeeds } from "../intake/pull-feeds.js";
import { runClearing } from "../proposals/run/run-clearing.js";
import type { SettlementTables } from "../proposals/settlement-tables.js";
import { Calendar } from "../status/calendar.js";
import { retryTime } from "../status/nightly-job.js";
import { postReading } from "../status/read-status.js";
import type { LogEntry, NightPlan, Visit } from "./plan.js";

export interface Surroundings {
  /** When the visit began, which is before the ledger was opened. */
  readonly arrivedAt: Date;
  readonly limitTable?: Promise<readonly LimitRow[]>;
  readonly settlementTables?: Promise<SettlementTables>;
  log(entry: LogEntry): void;
  /** Where the feeds find their settings. */
  readonly environment: NodeJS.ProcessEnv;
  readonly signal: AbortSignal;
}

/** One attempt at a night, under the night lock: pull the feeds, then clear each currency. */
export async function runNight(
  context: Context,
  plan: NightPlan,
  attempt: Attempt,
  surroundings: Surroundings,
): Promise<Visit["outcome"]> {
  const { ledger, now } = context;
  const { log, signal, limitTable, settlementTables } = surroundings;
  const night = { due_at: attempt.dueAt, attempt: attempt.number };
  await beginNight(ledger.db, attempt);
  await postReading(context);
  log({ level: "info", message: "night started", fields: night });
  try {
    const lacking = await pull(context, plan, surroundings);
    // A failed feed may hold credit notes, so the night is retried. The last attempt clears without it.
    if (lacking !== null && attempt.number < plan.job.feed_attempts)
      throw new SetoffError(lacking, { code: "feed_failed" });
    const today = new Calendar(plan.timetable).localTime(now()).slice(0, 10);
    const { runId, proposals, unmatchedLimits, unmatchedCash, warnings } = await runClearing(
      context,
      { ...plan.request, today },
      {
        signal,
        limitTable,
        settlementTables,
        onBegin: () => postReading(context),
        onStore: (tx, id) => finishNight(tx, attempt.dueAt, id, lacking),
      },
    );
    for (const message of warnings) log({ level: "warn", message });
    if (unmatchedCash.length > 0)
      log({
        level: "warn",
        message: "cash matches no company",
        fields: { unmatched_cash: unmatchedCash.map(unmatchedLimitRecord) },
      });
    if (unmatchedLimits.length > 0) {
      log({
        level: "warn",
        message: "limits match no company",
        fields: { unmatched_limits: unmatchedLimits.map(unmatchedLimitRecord) },
      });
    }
    for (const { id, currency, unlimitedLoans } of proposals.filter(
      ({ unlimitedLoans }) => unlimitedLoans.length > 0,
    )) {
      log({
        level: "warn",
        message: "lent without limit",
        fields: { proposal_id: id, currency, ...unlimitedLoansRecord(unlimitedLoans, currency) },
      });
    }
    const fields = { ...night, run_id: runId, proposals: proposals.map(figuresOf) };
    log({ level: lacking === null ? "info" : "warn", message: "night succeeded", fields });
    return "succeeded";
  } catch (error) {
    // A night that was stopped did not fail, so it may be retried at once.
    const retryAt = signal.aborted ? now() : retryTime(plan.job, attempt.number, now());
    const cause = messageOf(signal.aborted ? signal.reason : error);
    log({ level: "error", message: "night failed", fields: { ...night, error: cause, retry_at: retryAt } });
    await failNight(ledger.db, attempt.dueAt, cause, retryAt);
    return signal.aborted ? "stopped" : "failed";
  }
}

/** Returns what went wrong with any feed. */
async function pull(context: Context, plan: NightPlan, surroundings: Surroundings): Promise<string | null> {
  const { environment, signal, log } = surroundings;
  const onWarning = (feed: string, warning: string): void =>
    log({ level: "warn", message: "feed warning", fields: { feed, warning } });
  const feeds = await pullFeeds(context, { environment, readOptions: plan.readOptions, onWarning, signal });
  for (const { name, summary, remarks, failure } of feeds) {
    log({
      level: failure !== null || needsAttention(summary) ? "warn" : "info",
      message: failure === null ? "feed pulled" : "feed failed",
      fields: { feed: name, counts: summary.counts, remarks, error: failure ?? undefined },
    });
  }
  const failed = feeds.filter(({ failure }) => failure !== null);
  return failed.map(({ name, failure }) => `the feed ${name} failed: ${failure}`).join("; ") || null;
}

function figuresOf({ id, currency, settlement, financing, payIn }: StoredProposal): object {
  return {
    id,
    currency,
    settlement: formatAmount(settlement, currency),
    financing: formatAmount(financing, currency),
    pay_in: formatAmount(payIn, currency),
  };
}
