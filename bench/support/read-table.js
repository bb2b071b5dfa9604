// node read-table.js FILE: reads a table as `ingest` does, and prints how many debts it holds.
import { readDocuments } from "../../dist/feeds/read-documents.js";

let debts = 0;
for await (const documents of readDocuments([process.argv[2]], {})) {
  for (const { kind } of documents) debts += Number(kind === "debt");
}
console.log(debts);
