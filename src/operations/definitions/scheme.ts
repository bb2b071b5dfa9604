import { z } from "../../app/zod.js";
import { parseTerm, SCHEME_TERMS } from "../../domain/scheme-terms.js";
import { text } from "../fields.js";
import { payerIn } from "../inputs/statement-terms.js";
import { operation } from "../operation.js";
import { readInScope } from "../read-in-scope.js";

const terms = z
  .record(text, text)
  .meta({ description: `By name: ${Object.keys(SCHEME_TERMS).join(", ")}.`, examples: [{ "four-eyes": "on" }] });

export const showScheme = operation({
  name: "scheme show",
  summary: "Show the scheme's stored terms.",
  route: "GET /scheme",
  kind: "query",
  permission: "read",
  input: z.strictObject({}),
  output: z.object({ terms }),
  async run(call) {
    const { readTerms } = await import("../../ledger/scheme-terms.js");
    return { terms: await readInScope(call, readTerms) };
  },
});

export const setScheme = operation({
  name: "scheme set",
  summary: "Set some of the scheme's terms, and leave the rest. An empty value drops its term.",
  route: "PATCH /scheme",
  kind: "change",
  permission: "operate",
  input: z.strictObject({ terms }),
  output: z.object({ terms, warnings: z.array(text) }),
  async run({ withLedger }, input) {
    const { change } = await import("../../app/change.js");
    const { countApprovers } = await import("../../ledger/access/four-eyes.js");
    const { readTerms, writeTerms } = await import("../../ledger/scheme-terms.js");
    const { payingAccounts } = await import("../../app/reports/paying-account.js");
    const wanted = Object.entries(input.terms).map(([name, text]) => [name, parseTerm(name, text)] as const);
    return withLedger((context) =>
      change(context, { action: "set terms", touchesInvoices: false }, async (change) => {
        await writeTerms(change, wanted);
        const terms = await readTerms(change.tx);
        for (const payer of ["operator", "funder"] as const) payingAccounts(payer, payerIn(payer, terms));
        const isStuck = terms["four-eyes"] === "on" && (await countApprovers(change.tx)) < 2;
        const warning = "nothing can be approved until two operators or admins have tokens. Add them from the shell";
        return { terms, warnings: isStuck ? [warning] : [] };
      }),
    );
  },
});
