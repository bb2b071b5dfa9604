import type { Command } from "commander";
import { storedProposalJson } from "../../operations/views/proposal.js";
import { examples, printResult } from "../output.js";
import { withProgress } from "../progress.js";
import { proposalText } from "../text/proposal.js";

const RECIPE = { invoices: 5000, seed: 1, inclusion: 0.35 };

const INTRODUCTION = `${RECIPE.invoices.toLocaleString("en")} generated invoices went into a throwaway ledger; your own was not touched.
The goal: settle ${Math.round(100 * RECIPE.inclusion)}% of the debt, and lend as little as possible.`;

const NEXT_STEPS = `Try the same invoices yourself (in a checkout, write "npx setoff"):
  setoff generate --invoices ${RECIPE.invoices} --seed ${RECIPE.seed} --out sample.csv
  setoff solve sample.csv --budget 0 --partial     what cancels out with no funder at all
  setoff frontier sample.csv                       what each share of the debt costs

Then your own, as e-invoices or a table of id, debtor, creditor and amount:
  setoff ingest invoices.csv
  setoff run --hurdle 2.5
  setoff report 1 --out report.html`;

export function register(program: Command): void {
  program
    .command("demo")
    .description("clear a generated network in a throwaway ledger")
    .addHelpText("after", examples("setoff demo"))
    .action(async (_options: unknown, command: Command) => {
      const { runDemo } = await import("../../app/demo.js");
      const proposals = (await withProgress((progress) => runDemo(RECIPE, progress))).proposals.map((one) =>
        storedProposalJson(one),
      );
      printResult(command, { proposals }, () =>
        [INTRODUCTION, ...proposals.map(proposalText), NEXT_STEPS].join("\n\n"),
      );
    });
}
