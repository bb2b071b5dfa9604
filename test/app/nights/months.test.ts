import { expect, it } from "vitest";
import { playYear } from "../../../bench/support/months/months.js";
import { BACK_ENDS, freshStores } from "../../support/stores.js";

// The benchmark plays larger years, with several seeds.
it("twelve months of lists from both sides leave open what is truly owed", { tags: "slow" }, async () => {
  const { DATABASE_URL, SETOFF_HOME } = (await freshStores(BACK_ENDS.at(-1))).env;
  const events = await playYear({ DATABASE_URL, SETOFF_HOME }, { seed: 1, companies: 2, invoicesPerMonth: 15 });
  expect(Object.keys(events)).toEqual(
    expect.arrayContaining([
      "booked in the next year",
      "credit notes offset",
      "payments in the lists alone",
      "payments in the lists and from the bank",
      "settled in part",
      "settlements that one side booked a month late",
      "lists undone",
    ]),
  );
});
