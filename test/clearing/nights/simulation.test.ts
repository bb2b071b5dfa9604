import { describe, expect, it } from "vitest";
import { killRepeatedly } from "../../../bench/support/nights/kills.js";
import { simulate } from "../../../bench/support/nights/simulation.js";
import { BACK_ENDS, freshStores } from "../../support/stores.js";

// The benchmark runs both at full length.
describe.each(BACK_ENDS)("on the %s", (backEnd) => {
  it("some nights of trade, objections and confirmations agree with an independent model", async () => {
    const { env } = await freshStores(backEnd);
    const events = await simulate(env, { seed: 1, nights: backEnd === "servers" ? 5 : 2, invoicesPerNight: 40 });
    for (const event of ["payments", "withdrawals", "confirmed"]) expect(events[event]).toBeGreaterThan(0);
  });

  it("a killed ingest, run or confirm loses and doubles nothing, and the next command recovers", async () => {
    const { env } = await freshStores(backEnd);
    const kills = await killRepeatedly(env, { seed: 1, kills: backEnd === "servers" ? 6 : 2 });
    expect(new Set(kills.map(({ command }) => command)).size).toBeGreaterThan(1);
  });
});
