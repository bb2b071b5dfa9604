import { spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { parse } from "dotenv";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder, setoff } from "../support/cli.js";
import { canStartServers, runCypher, runSql } from "../support/stores.js";

function services(action, env) {
  const options = { env: { ...process.env, ...env }, encoding: "utf8" } as const;
  return spawnSync(process.execPath, ["scripts/services.js", action], options);
}

test("start names what is missing", () => {
  const result = services("start", { SETOFF_SERVICES_HOME: scratchFolder(), PATH: scratchFolder() });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("Java 17 or later") });
});

test("with CI=true the tests fail rather than skip the servers", { tags: "slow" }, () => {
  const setup = ["node_modules/vitest/vitest.mjs", "run", "test/scripts/docker.test.ts"];
  const run = (CI) => spawnSync(process.execPath, setup, { env: { CI, PATH: scratchFolder() }, encoding: "utf8" });
  expect(run("true")).toMatchObject({ status: 1, stderr: expect.stringContaining("may not be skipped") });
  expect(run("")).toMatchObject({ status: 0, stderr: expect.stringContaining("They were skipped") });
});

test.skipIf(!canStartServers())(
  "servers start on loopback with private passwords, serve setoff and stop",
  { tags: "slow" },
  async () => {
    const home = { SETOFF_SERVICES_HOME: scratchFolder() };
    onTestFinished(() => void services("stop", home));
    expect(services("status", home).status).toBe(1);
    const started = services("start", home);
    expect(started).toMatchObject({ status: 0, stderr: "" });
    expect(services("start", home).stdout).toBe(started.stdout);
    expect(services("status", home).status).toBe(0);

    const file = join(home.SETOFF_SERVICES_HOME, "settings.env");
    const env = parse(readFileSync(file));
    expect(statSync(file).mode & 0o077).toBe(0);
    expect(started.stdout).not.toContain(env.NEO4J_PASSWORD);
    expect((await setoff(["doctor"], { env })).code).toBe(0);
    expect(await runSql(env.DATABASE_URL, "show listen_addresses")).toEqual([{ listen_addresses: "127.0.0.1" }]);
    const neo4j = { uri: env.NEO4J_URI, username: env.NEO4J_USERNAME, password: env.NEO4J_PASSWORD };
    const settings =
      "SHOW SETTINGS 'dbms.usage_report.enabled', 'server.bolt.listen_address' YIELD value ORDER BY value";
    expect(await runCypher(neo4j, settings)).toEqual([{ value: new URL(neo4j.uri).host }, { value: "false" }]);

    expect(services("stop", home).stdout).toMatch(/Postgres: stopped.*\nNeo4j: stopped/);
    expect(services("status", home).status).toBe(1);
  },
);
