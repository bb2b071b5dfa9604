import { fileURLToPath } from "node:url";
import { readDocuments, solve, verify } from "setoff";

const { invoices } = await readDocuments([fileURLToPath(new URL("three-companies.csv", import.meta.url))]);
const [proposal] = await solve(invoices, { budget: "200.00" });
const { financing, settlement } = verify(invoices, proposal);

console.log(`Lend ${financing} and ${settlement} is settled: invoices ${proposal.settled.map(({ id }) => id)}.`);
