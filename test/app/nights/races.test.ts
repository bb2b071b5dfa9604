import { describe, expect, it } from "vitest";
import { measureSetoff } from "../../../bench/support/measure.js";
import { audit } from "../../../bench/support/nights/audit.js";
import { startCommand } from "../../../bench/support/nights/command.js";
import { Rounds } from "../../../bench/support/nights/kills.js";
import { sumOf } from "../../../bench/support/nights/model.js";
import { minor } from "../../../bench/support/nights/operator.js";
import { BACK_ENDS, freshStores, hasServers } from "../../support/stores.js";

/** A ledger with invoices and an open proposal. */
async function roundsOn(backEnd) {
  const { env } = await freshStores(backEnd);
  const rounds = new Rounds(env, 1);
  for (const command of ["ingest", "run"]) await rounds.recoverFrom(rounds[command]());
  return { env, rounds };
}

/** A progress listener that holds the run up, just before it first stores, for as long as another command takes. */
function commandDuringSolve(args, env) {
  const listener = (step) => {
    if (step === "Storing the proposals" && ++listener.solves === 1) measureSetoff(args.map(String), env);
  };
  listener.solves = 0;
  return listener;
}

describe.each(BACK_ENDS)("separate processes on the %s", { tags: "slow" }, (backEnd) => {
  it("that ingest, run and confirm at once leave what some order of them would", async () => {
    const { env, rounds } = await roundsOn(backEnd);
    const [ingest, run, confirm] = [rounds.ingest(), rounds.run(), rounds.confirm()];

    const steps = [ingest, ingest, run, confirm, confirm];
    const results = await Promise.all(steps.map(({ args }) => startCommand(args, env).finished));

    // The embedded store has one user at a time, and turns away one that has waited too long.
    const turnedAway = (result) => backEnd === "embedded" && /in use/.test(result.stderr);
    const failures = results.filter((result) => result.code !== 0 && !turnedAway(result));
    for (const { stderr } of failures) expect(stderr).toMatch(/proposal 1 is superseded/);
    const confirmations = results.slice(3).filter(({ code, stdout }) => code === 0 && !JSON.parse(stdout).repeated);
    expect(confirmations.length).toBe(Number(await confirm.observe()));
    // The run saw all of the new invoices or none; its total tells which, and the model checks the rest.
    const totalSeen = results[2].code === 0 && minor(JSON.parse(results[2].stdout).proposals[0].total);
    const ranFirst = totalSeen === sumOf(rounds.model.pool("EUR").values(), Number);
    for (const step of ranFirst ? [run, ingest] : [ingest, run]) await step.observe();
    await audit(rounds.operator, rounds.model);
  });
});

describe.skipIf(!hasServers)("a run that is solving", { tags: "slow" }, () => {
  it("starts again when its invoices are settled meanwhile, but not when new ones arrive", async () => {
    const { env, rounds } = await roundsOn("servers");
    const runAround = async (step) => {
      const progress = commandDuringSolve(step.args, env);
      await rounds.operator.run({ goal: { inclusion: 0.8 }, strategy: "paper-remove" }, {}, progress);
      return progress.solves;
    };

    const confirm = rounds.confirm();
    expect(await runAround(confirm)).toBe(2);
    expect([await confirm.observe(), await rounds.run().observe()]).toEqual([true, true]);
    const ingest = rounds.ingest();
    expect(await runAround(ingest)).toBe(1);
    expect([await rounds.run().observe(), await ingest.observe()]).toEqual([true, true]);
    await audit(rounds.operator, rounds.model);
  });
});
