import { expect, it } from "vitest";
import { playMainJob } from "../../bench/support/main-job.js";
import { servedLedger } from "../support/served.js";
import { BACK_ENDS } from "../support/stores.js";
import { ROOT } from "./pages.js";

it.each(BACK_ENDS)("the API's curl commands clear a network on the %s ledger", { tags: "slow" }, async (backEnd) => {
  const { server, tokens, cwd } = await servedLedger(backEnd);
  const played = await playMainJob(server, tokens.admin, new URL("examples/three-companies.csv", ROOT), cwd);
  expect(played).toMatchObject({
    faults: [],
    proposal: { status: "confirmed", settlement: "2700.00", financing: "200.00" },
  });
});
