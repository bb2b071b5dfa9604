// Throwaway ledgers on servers that tests or benchmarks share.
import { randomBytes } from "node:crypto";
import { runCypher } from "./neo4j.js";
import { runSql } from "./postgres.js";
import { environmentOf } from "./server-pair.js";

// Tests never read DATABASE_URL or NEO4J_URI themselves, which may name real data.
const PREFIX = "SETOFF_TEST_";

/** The servers that the SETOFF_TEST_ variables name, or null. */
export function testServers() {
  const [databaseUrl, uri, username, password] = ["DATABASE_URL", "NEO4J_URI", "NEO4J_USERNAME", "NEO4J_PASSWORD"].map(
    (name) => process.env[PREFIX + name],
  );
  return databaseUrl && uri ? { databaseUrl, neo4j: { uri, username: username ?? "neo4j", password } } : null;
}

export function announceTestServers(access) {
  for (const [name, value] of Object.entries(environmentOf(access))) process.env[PREFIX + name] = value;
}

/** A new database on the servers: empty, or a copy of the ledger in `template`. `drop()` removes it and its graph. */
export async function createScratchLedger(servers, template = null) {
  const name = `setoff_scratch_${randomBytes(8).toString("hex")}`;
  await runSql(servers.databaseUrl, `create database ${name} template ${template ?? "default"}`);
  const url = new URL(servers.databaseUrl);
  url.pathname = `/${name}`;
  if (template) await runSql(url.href, "update setoff_private.ledger set id = gen_random_uuid()");
  const access = { databaseUrl: url.href, neo4j: servers.neo4j };
  const drop = async () => {
    await eraseGraph(access);
    await runSql(servers.databaseUrl, `drop database ${name} with (force)`);
  };
  return { name, access, env: environmentOf(access), drop };
}

async function eraseGraph({ databaseUrl, neo4j }) {
  const [{ created }] = await runSql(databaseUrl, "select to_regclass('setoff_private.ledger') as created");
  if (!created) return;
  const [{ id }] = await runSql(databaseUrl, "select id from setoff_private.ledger");
  const erase = `
    MATCH (ledger:SetoffLedger {ledgerId: $id})
    CALL (ledger) {
      MATCH (company:Company {ledger: ledger.key}) WHERE company.id IS NOT NULL
      RETURN company AS owned UNION ALL RETURN ledger AS owned
    }
    CALL (owned) { DETACH DELETE owned } IN TRANSACTIONS OF 2000 ROWS`;
  await runCypher(neo4j, erase, { id });
}
