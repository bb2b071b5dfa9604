import { expect, it } from "vitest";
import { dismissItems, readAttention } from "../../../src/app/status/attention.js";
import { readLedger } from "../../../src/ledger/change-ledger.js";
import { openDesk } from "../../ledger/desk.js";
import { invoice, refusalOf } from "../../ledger/ledger-support.js";
import { BACK_ENDS } from "../../support/stores.js";

async function desk() {
  const opened = await openDesk(BACK_ENDS.at(-1));
  const read = () => readLedger(opened.context.ledger, readAttention);
  const waiting = async () =>
    (await read()).flatMap(({ kind, items }) => items.map(({ amount }) => `${kind} ${amount}`));
  return { ...opened, read, waiting };
}

const sent = (transmission, cents, rest = {}) => invoice("1", cents, { transmission, ...rest });

it("follows the money on a refused invoice, and a dismissal holds only for its amount", async () => {
  const { ingest, settle, pay, waiting, context } = await desk();
  await ingest(sent("a", 61000), invoice("2", 100, { transmission: "a", seller: "T" }));
  await settle();
  await ingest(refusalOf("a"));
  expect(await waiting()).toEqual(["stranded_money 610.00", "stranded_money 1.00"]);
  await dismissItems(context, { kind: "stranded_money", ids: null, dismissed: true, note: null });
  expect(await waiting()).toEqual([]);
  await ingest(sent("b", 50000));
  expect(await waiting()).toEqual(["stranded_money 110.00"]);
  await ingest(refusalOf("b"), sent("c", 61000));
  expect(await waiting()).toEqual([]);
  await pay("invoice,amount", "1,610.00");
  expect(await waiting()).toEqual(["settled_and_paid 610.00"]);
});

it("counts every held document, and names only the oldest", async () => {
  const { ingest, read } = await desk();
  await ingest(
    ...Array.from({ length: 12 }, (_, at) => invoice(`H${at}`, 100 + at, { kind: "held", reason: "doubtful" })),
  );
  const [{ kind, count, items }, ...others] = await read();
  expect([kind, count, items.length, items[0].amount, others]).toEqual(["held_document", 12, 10, "1.00", []]);
});
