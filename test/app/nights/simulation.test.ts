import { describe, expect, it } from "vitest";
import { killRepeatedly } from "../../../bench/support/nights/kills.js";
import { simulate } from "../../../bench/support/nights/simulation.js";
import { BACK_ENDS, freshStores } from "../../support/stores.js";

// The benchmark runs both at full length. The embedded store is slow to open, so it gets the smaller sample.
const SAMPLES = {
  servers: {
    nights: 4,
    kills: 5,
    commands: ["ingest", "run", "confirm", "reverse", "list"],
    events: ["payments", "withdrawals", "confirmed", "repayments", "merges", "refusals", "reversals"],
  },
  embedded: { nights: 2, kills: 2, commands: ["ingest", "undo"], events: ["proposals verified"] },
};

describe.each(BACK_ENDS)("on the %s", { tags: "slow" }, (backEnd) => {
  it("some nights of trade, objections, confirmations and corrections agree with an independent model", async () => {
    const { env } = await freshStores(backEnd);
    const events = await simulate(env, { seed: 2, nights: SAMPLES[backEnd].nights, invoicesPerNight: 24 });
    expect(Object.keys(events).filter((event) => events[event] > 0)).toEqual(
      expect.arrayContaining(SAMPLES[backEnd].events),
    );
  });

  it("a killed command loses and doubles nothing, and the next command recovers", async () => {
    const { env } = await freshStores(backEnd);
    const kills = await killRepeatedly(env, {
      seed: 1,
      kills: SAMPLES[backEnd].kills,
      commands: SAMPLES[backEnd].commands,
    });
    expect(new Set(kills.map(({ command }) => command)).size).toBeGreaterThan(1);
  });
});
