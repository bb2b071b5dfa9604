import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { Neo4jServer } from "../../scripts/services/neo4j.js";
import { freePorts } from "../../scripts/services/processes.js";
import { withNeo4jGraph } from "../../src/graph/neo4j/graph.js";
import { scratchFolder } from "../support/cli.js";
import { canStartServers, runCypher } from "../support/stores.js";

const HUB_AND_SPOKES = `
  CREATE (hub:Company {ledger: $key, id: 1}) WITH hub
  UNWIND range(2, 41) AS id CREATE (spoke:Company {ledger: $key, id: id})
  CREATE (spoke)-[:OWES {id: id, amount: 1, currency: 'EUR'}]->(hub)`;
const MORE_INVOICES = `
  MATCH (spoke:Company {ledger: 'big'})-[:OWES]->(hub {id: 1}) WITH collect([hub, spoke]) AS pairs
  UNWIND pairs AS pair WITH pair[0] AS hub, pair[1] AS spoke
  CALL (hub, spoke) {
    UNWIND range(1, 1500) AS id CREATE (hub)-[:OWES {id: id, amount: 1, currency: 'EUR'}]->(spoke)
  } IN TRANSACTIONS OF 1 ROW`;

describe.skipIf(!canStartServers())("erasing a graph", { tags: "slow" }, () => {
  it("fits in a small transaction memory, although one company has 60,000 invoices", async () => {
    const [port] = await freePorts(1);
    const folder = join(scratchFolder(), "neo4j");
    const configuration = ["db.memory.transaction.max=24m"];
    const server = new Neo4jServer({ folder, port, password: "a-test-password", brief: true, configuration });
    onTestFinished(() => server.crash());
    await server.start();
    const cypher = (query, parameters) => runCypher(server.settings, query, parameters);
    for (const key of ["big", "other"]) await cypher(HUB_AND_SPOKES, { key });
    await cypher(MORE_INVOICES);
    await expect(cypher("MATCH (company:Company {ledger: 'big'}) DETACH DELETE company")).rejects.toThrow(/memory/i);

    await withNeo4jGraph(server.settings, "big", async (graph) => (await graph.claim("id")).erase());
    const left = "MATCH (company:Company) RETURN company.ledger AS key, sum(COUNT { (company)-->() }) AS invoices";
    expect(await cypher(left)).toEqual([{ key: "other", invoices: 40 }]);
  });
});
