// The least that loading a CSV of invoices into both servers can take: no checks, no keys, no history.
import { randomUUID } from "node:crypto";
import { createReadStream, readFileSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import neo4j from "neo4j-driver";
import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";

const BATCH_ROWS = 10_000;

async function secondsOf(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** COPY of the file as it is into a table with no index. */
export async function bareCopySeconds(databaseUrl, path) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    await client.query("create table bare (id text, debtor text, creditor text, amount numeric)");
    return await secondsOf(() =>
      pipeline(createReadStream(path), client.query(copyFrom("copy bare from stdin csv header"))),
    );
  } finally {
    await client.end();
  }
}

/** Each company once by CREATE, then each invoice by two index look-ups and a CREATE. The file is split untimed. */
export async function bareUnwindSeconds({ uri, username, password }, path) {
  const lines = readFileSync(path, "utf8").trim().split("\n").slice(1);
  const rows = lines
    .map((line) => line.split(","))
    .map(([id, from, to, amount]) => ({ id, from, to, amount: +amount }));
  const companies = [...new Set(rows.flatMap(({ from, to }) => [from, to]))];
  const label = `Bare${randomUUID().replaceAll("-", "")}`;
  const driver = neo4j.driver(uri, neo4j.auth.basic(username, password), { telemetryDisabled: true });
  const session = driver.session();
  const inBatches = async (items, query) => {
    for (let at = 0; at < items.length; at += BATCH_ROWS)
      await session.run(query, { rows: items.slice(at, at + BATCH_ROWS) });
  };
  try {
    await session.run(`CREATE INDEX ${label} FOR (company:${label}) ON (company.id)`);
    await session.run("CALL db.awaitIndexes()");
    return await secondsOf(async () => {
      await inBatches(companies, `UNWIND $rows AS id CREATE (:${label} {id: id})`);
      await inBatches(
        rows,
        `UNWIND $rows AS row MATCH (debtor:${label} {id: row.from}) MATCH (creditor:${label} {id: row.to})
         CREATE (debtor)-[:BARE {id: row.id, amount: row.amount}]->(creditor)`,
      );
    });
  } finally {
    await session.run(`MATCH (company:${label}) CALL (company) { DETACH DELETE company } IN TRANSACTIONS OF 2000 ROWS`);
    await session.run(`DROP INDEX ${label} IF EXISTS`);
    await driver.close();
  }
}
