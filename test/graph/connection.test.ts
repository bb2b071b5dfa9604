import { connect, createServer } from "node:net";
import { describe, expect, onTestFinished, test } from "vitest";
import { freePorts } from "../../scripts/services/processes.js";
import { syncGraph } from "../../src/app/graph-copy/sync-graph.js";
import { SetoffError, UsageError } from "../../src/domain/errors.js";
import { Connection } from "../../src/graph/neo4j/connection.js";
import { withLedger } from "../../src/ledger/ledger.js";
import { contextOn } from "../support/context.js";
import { canStartServers, freshStores, hasServers, privateStores } from "../support/stores.js";
import { addInvoices, graphAndLedger, load } from "./ledger-rows.js";

const SECRET = "not-the-s3cret";

async function failureOf(uri) {
  const error = await Connection.open({ uri, username: "neo4j", password: SECRET }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SetoffError);
  expect(error.message).not.toContain(SECRET);
  return error;
}

/** A relay to Neo4j that goes away for good when it sees `marker` in a request. */
async function relayUntil({ uri }, marker) {
  const { hostname, port } = new URL(uri);
  const sockets = [];
  const relay = createServer((client) => {
    const server = connect(Number(port), hostname);
    for (const socket of [client, server]) sockets.push(socket.on("error", () => {}));
    client.pipe(server).pipe(client);
    client.on("data", (bytes) => {
      if (!bytes.includes(marker)) return;
      relay.close();
      for (const socket of sockets) socket.destroy();
    });
  });
  await new Promise((resolve) => relay.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void relay.close());
  return `bolt://127.0.0.1:${relay.address().port}`;
}

test("a closed port is named in a plain error", async () => {
  const address = `127.0.0.1:${(await freePorts(1))[0]}`;
  const explained = (cause) => `cannot connect to Neo4j at ${address}: ${cause} (check NEO4J_URI)`;
  expect((await failureOf(`bolt://${address}`)).message).toBe(explained(`connect ECONNREFUSED ${address}`));
  expect((await failureOf(`neo4j://${address}`)).message).toBe(explained("no server answered there"));
});

test("a server that never answers is given up on", { tags: "slow" }, async () => {
  const silent = createServer((socket) => socket.resume());
  await new Promise((resolve) => silent.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void silent.close());
  expect((await failureOf(`bolt://127.0.0.1:${silent.address().port}`)).message).toContain("no answer in time");
});

test.each([`bolt://neo4j:${SECRET}@db.invalid`, `bolt://neo4j:${SECRET}`, "http://db.invalid", "db.invalid:7687"])(
  "%s is refused without being repeated",
  async (uri) => {
    expect(await failureOf(uri)).toBeInstanceOf(UsageError);
  },
);

describe.skipIf(!hasServers)("a real server", () => {
  test("that refuses the password is named in a plain error", async () => {
    const { settings } = await freshStores("servers");
    expect((await failureOf(settings.neo4j.uri)).message).toMatch(/unauthorized.*check NEO4J_USERNAME and NEO4J_PASS/);
  });

  test("that is cut off in any kind of query is reported as lost", async () => {
    const { settings } = await freshStores("servers");
    await withLedger(settings, async (ledger) => {
      await addInvoices(ledger, [[0, 1, 5]]);
      for (const marker of ["MERGE", "$progress", "CREATE (debtor)", "checksum", "$nearest"]) {
        const neo4j = { ...settings.neo4j, uri: await relayUntil(settings.neo4j, marker) };
        await expect(load({ ...settings, neo4j }, ledger), marker).rejects.toThrow(/^lost the connection to Neo4j/);
      }
      expect((await load(settings, ledger)).invoiceIds).toHaveLength(1);
    });
  });

  test.skipIf(!canStartServers())(
    "that dies in mid-write is reported, and caught up once it is back",
    { tags: "slow" },
    async () => {
      const { settings, neo4j } = await privateStores();
      const rows = Array.from({ length: 20_100 }, (_, row) => [row % 500, (row + 1) % 500, 1 + row]);
      await withLedger(settings, async (ledger) => {
        await addInvoices(ledger, rows);
        const killAfterOnePage = (_step, done) => done === 10_000 && neo4j.process.signal("SIGKILL");
        await expect(syncGraph(contextOn(settings, ledger, killAfterOnePage))).rejects.toThrow(
          /^lost the connection to Neo4j at 127\.0\.0\.1:\d+\nThe ledger has kept/,
        );
        await neo4j.crash();
        await neo4j.start();
        await syncGraph(contextOn(settings, ledger));
        const sides = await graphAndLedger(settings, ledger);
        expect(sides.graph).toEqual(sides.ledger);
      });
    },
  );
});
