import { expect, it } from "vitest";
import { EVERYTHING, ledgerWith, TRIANGLE } from "../../../support/operator.js";

it("a run's settings are upgraded when they have no version, and refused when newer or damaged", async () => {
  const { operator, rows } = await ledgerWith(TRIANGLE);
  await operator.run(EVERYTHING, { limits: { defaultLimit: "20.000" } });
  const store = (settings) => operator.query(`update runs set settings = ${settings} where id = 1`);
  await store(`settings || '{"version": 3}'`);
  await expect(operator.decide(1, "confirmed")).rejects.toMatchObject({ code: "ledger_too_new" });
  await store(`settings - 'version' || '{"eligibility": {"membersOnly": "yes"}}'`);
  await expect(operator.decide(1, "confirmed")).rejects.toMatchObject({ code: "proposal_damaged" });
  await store("settings - 'eligibility'");
  expect((await operator.withdraw({ id: 1 })).after.financing).toBe(2000n);
  expect(
    await rows("select settings -> 'version', settings #>> '{limits,defaultLimit}' as d from setoff.runs order by id"),
  ).toEqual([" 20.000", "2 20.000"]);
});
