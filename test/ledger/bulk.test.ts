import { expect, it } from "vitest";
import { openDesk } from "./desk.js";
import { invoice } from "./ledger-support.js";

it("a bulk leaves the embedded ledger with the indexes that it had", { tags: "slow" }, async () => {
  const { deliver, rows } = await openDesk("embedded");
  const indexes = () => rows("select indexdef from pg_indexes where tablename = 'invoices' order by 1");
  const before = await indexes();
  const { counts } = await deliver(Array.from({ length: 20_000 }, (_, row) => invoice(`N${row}`, 900)));
  expect([counts.added, await indexes()]).toEqual([20_000, before]);
});
