import type { Goal } from "../../domain/goal.js";
import type { Rates } from "../../domain/rates.js";
import type { ProposalStatus, WithdrawalCause } from "../../domain/stored-proposal.js";
import type { ColumnType, Generated, GeneratedAlways } from "../kysely.js";

declare module "../tables.js" {
  interface Tables {
    runs: {
      id: GeneratedAlways<number>;
      kind: "run" | "withdrawal";
      /** A killed run stays `running` here until the next one starts; the view `setoff.runs` knows at once. */
      status: Generated<"running" | "succeeded" | "failed">;
      started_at: Generated<Date>;
      finished_at: Date | null;
      version: string;
      settings: ColumnType<unknown, never, never>;
      error: string | null;
      load_seconds: number | null;
      solve_seconds: number | null;
      store_seconds: number | null;
    };
    proposals: {
      id: GeneratedAlways<number>;
      run_id: number;
      revises: number | null;
      created_at: Generated<Date>;
      status: ProposalStatus;
      currency: string;
      goal: Goal;
      goal_reached: boolean;
      partial: boolean;
      strategy: string;
      seed: bigint;
      seconds: number;
      total: bigint;
      settlement: bigint;
      financing: bigint;
      pay_in: bigint;
      netting: boolean;
      exposure_room: bigint | null;
      rates: Rates | null;
      currencies: string[] | null;
      bound: bigint;
      certified_bound: bigint;
      gap: number;
      preference_cost: bigint | null;
      invoices: number;
      companies: number;
    };
    proposal_stages: {
      proposal_id: number;
      step: number;
      stage: string;
      settlement: bigint;
      financing: bigint;
      seconds: number;
    };
    proposal_invoices: {
      proposal_id: number;
      invoice_id: number;
      amount: bigint;
      open_amount: bigint;
      base_amount: bigint | null;
      /** The `code` of the company, as is `creditor`. */
      debtor: string;
      creditor: string;
    };
    proposal_positions: {
      proposal_id: number;
      company_id: number;
      pays: bigint;
      collects: bigint;
      net_position: GeneratedAlways<bigint>;
      pay_in: bigint;
      pay_in_reference: string | null;
      settlement_currency: string | null;
      transfer: bigint | null;
    };
    proposal_history: {
      id: GeneratedAlways<number>;
      proposal_id: number;
      status: ProposalStatus;
      changed_at: Generated<Date>;
      note: string | null;
    };
    withdrawals: { proposal_id: number; invoice_id: number; cause: WithdrawalCause };
    loans: { proposal_id: number; company_id: number; currency: string; amount: bigint; repaid: Generated<bigint> };
  }
}
