import { describe, expect, it } from "vitest";
import { startCommand } from "../../../bench/support/nights/command.js";
import { Rounds } from "../../../bench/support/nights/kills.js";
import { canStartServers, privateStores } from "../../support/stores.js";

const WRONG_PASSWORD = "not-the-password";
const LAST_RUN = "select status, error from setoff.runs order by id desc limit 1";

describe.skipIf(!canStartServers())("when a server fails", () => {
  it("a run ends with a plain error and no secret, shows as failed, and the next one recovers", {
    tags: "slow",
  }, async () => {
    const { env, settings, postgres, neo4j } = await privateStores();
    const rounds = new Rounds(env, 1);
    const secrets = [new URL(env.DATABASE_URL).password, env.NEO4J_PASSWORD, WRONG_PASSWORD];
    const expectPlainFailure = ({ code, stdout, stderr }, server) => {
      expect([code, stdout, stderr]).toEqual([
        1,
        expect.stringContaining('"code"'),
        expect.stringMatching(`^setoff: .*${server}.*\n$`),
      ]);
      for (const secret of secrets) expect(stderr).not.toContain(secret);
    };
    const run = rounds.run();
    await rounds.recoverFrom(rounds.ingest());

    for (const [name, server, url] of [
      ["Postgres", postgres, settings.databaseUrl],
      ["Neo4j", neo4j, settings.neo4j.uri],
    ]) {
      // The run freezes itself halfway through its messages to that server, and thaws once the server is gone.
      const port = Number(new URL(url).port);
      const { writes } = await startCommand(run.args, env, { port }).finished;
      await run.observe();
      const frozen = startCommand(run.args, env, { port, write: Math.round(writes / 2), signal: "SIGSTOP" });
      try {
        await frozen.signalled;
        expect(await rounds.operator.query(LAST_RUN)).toEqual([[{ status: "running", error: null }]]);
        await server.crash();
      } finally {
        frozen.child.kill("SIGCONT");
      }
      expectPlainFailure(await frozen.finished, name);
      expectPlainFailure(await startCommand(run.args, env).finished, name);
      await server.start();
      expect(await rounds.operator.query(LAST_RUN)).toEqual([[{ status: "failed", error: expect.any(String) }]]);
      expect(await rounds.recoverFrom(run)).toBe(false);
    }

    const wrongUrl = Object.assign(new URL(env.DATABASE_URL), { password: WRONG_PASSWORD }).href;
    expectPlainFailure(await startCommand(run.args, { ...env, DATABASE_URL: wrongUrl }).finished, "Postgres");
    expectPlainFailure(await startCommand(run.args, { ...env, NEO4J_PASSWORD: WRONG_PASSWORD }).finished, "Neo4j");
    const [stored] = await rounds.operator.query("select settings, error from setoff.runs");
    for (const secret of secrets) expect(JSON.stringify(stored)).not.toContain(secret);
  });
});
