import { describe, expect, it } from "vitest";
import { killRepeatedly } from "../../../bench/support/nights/kills.js";
import { simulate } from "../../../bench/support/nights/simulation.js";
import { BACK_ENDS, freshStores } from "../../support/stores.js";

// The benchmark runs both at full length. The embedded store is slow to open, so it gets the smaller sample.
const SAMPLES = {
  servers: { nights: 5, kills: 6, events: ["payments", "withdrawals", "confirmed", "repayments"] },
  embedded: { nights: 2, kills: 2, events: ["proposals verified"] },
};

describe.each(BACK_ENDS)("on the %s", { tags: "slow" }, (backEnd) => {
  it("some nights of trade, objections and confirmations agree with an independent model", async () => {
    const { env } = await freshStores(backEnd);
    const events = await simulate(env, { seed: 1, nights: SAMPLES[backEnd].nights, invoicesPerNight: 40 });
    expect(Object.keys(events).filter((event) => events[event] > 0)).toEqual(
      expect.arrayContaining(SAMPLES[backEnd].events),
    );
  });

  it("a killed ingest, run or confirm loses and doubles nothing, and the next command recovers", async () => {
    const { env } = await freshStores(backEnd);
    const kills = await killRepeatedly(env, { seed: 1, kills: SAMPLES[backEnd].kills });
    expect(new Set(kills.map(({ command }) => command)).size).toBeGreaterThan(1);
  });
});
