import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { networksOfDocuments } from "../../src/app/intake/networks-of-documents.js";
import { dismiss, release } from "../../src/app/intake/review-documents.js";
import { SetoffError } from "../../src/domain/errors.js";
import { formatAmount } from "../../src/domain/money.js";
import { BACK_ENDS } from "../support/stores.js";
import { openDesk } from "./desk.js";
import { invoice, noticeOf, quiet } from "./ledger-support.js";

/** SETOFF_TEST_RUNS_FACTOR=20 searches longer, with other seeds. */
const FACTOR = Number(process.env.SETOFF_TEST_RUNS_FACTOR ?? 1);
const runs = (numRuns) => ({ seed: 20_260_300 + FACTOR, numRuns: numRuns * FACTOR });

// So few values that duplicates, conflicts, credits and refusals meet in most cases.
const number = fc.constantFrom("1", "1", "01", "2", "3\t\\");
const issueDate = fc.constantFrom(null, "2025-12-31", "2026-01-01", "2026-01-01", "2026-06-30");
const transmission = fc.constantFrom("a", "b", "c");
const terms = fc.record({
  seller: fc.constantFrom("S", "S", "S", "S", "B", "T"),
  buyer: fc.constantFrom("B", "B", "B", "B", "C", "S"),
  currency: fc.constantFrom("EUR", "EUR", "EUR", "EUR", "EUR", "JPY"),
  issueDate,
  transmission: fc.option(transmission, { nil: undefined, freq: 2 }),
  numberedByDay: fc.constantFrom(undefined, undefined, undefined, true),
  reportedBy: fc.constantFrom(undefined, undefined, "seller", "buyer"),
  corrects: fc.array(fc.record({ number, issueDate }), { maxLength: 2 }),
  warnings: fc.constantFrom(undefined, ["paid in cash"]),
});
const debt = fc
  .tuple(number, fc.constantFrom(500, 500, 500, 900, -200, -200, -500, -700, 0), terms)
  .map((parts) => invoice(...parts))
  .map((one) => ({ ...one, numberedByDay: one.transmission && one.issueDate ? one.numberedByDay : undefined }));
const notice = fc.tuple(
  transmission,
  fc.constantFrom("refused", "refused", "accepted", "name-taken"),
  fc.constantFrom(null, "7", "8"),
  fc.constantFrom(null, null, "1"),
);
const document = fc.oneof(
  { weight: 20, arbitrary: debt },
  { weight: 1, arbitrary: debt.map((one) => ({ ...one, kind: "held", reason: "factored" })) },
  { weight: 1, arbitrary: debt.map((one) => ({ ...one, kind: "no-debt", reason: "refused", refused: true })) },
  { weight: 1, arbitrary: debt.map((one) => ({ ...one, number: "\0" })) },
  { weight: 3, arbitrary: notice.map((parts) => noticeOf(...parts)) },
);
const documents = (maxLength) =>
  fc
    .array(document, { maxLength, size: "max" })
    .map((all) => all.map((one, line) => ({ ...one, place: `line ${line}` })));

/** Each case has companies and files of its own, so that all can share one ledger. */
function newCase(desk) {
  desk.cases = (desk.cases ?? 0) + 1;
  const prefix = `${desk.cases}-`;
  const party = (one) => one && { ...one, id: prefix + one.id };
  const own = (batch) =>
    batch.map((one) => ({
      ...{ ...one, seller: party(one.seller), buyer: party(one.buyer) },
      transmission: one.transmission && prefix + one.transmission,
      notice: one.notice && { ...one.notice, transmission: prefix + one.notice.transmission },
    }));
  const select = async (columns, where = "true") =>
    (
      await desk.rows(
        `select ${columns} from setoff.invoices where debtor like '${prefix}%' and ${where} order by currency, id`,
      )
    ).map((row) => row.replaceAll(prefix, ""));
  return { prefix, own, select };
}

const CLEARABLE = "status = 'open' and not in_conflict";

function debtsOf(networks, withNumbers) {
  return networks.flatMap(({ currency, network, invoiceNumbers, companyIds }) =>
    invoiceNumbers.map((number, at) => {
      const parties = `${companyIds[network.debtor[at]]} ${companyIds[network.creditor[at]]}`;
      return `${currency} ${withNumbers ? `${number} ` : ""}${parties} ${formatAmount(BigInt(network.amount[at]), currency)}`;
    }),
  );
}

describe.each(BACK_ENDS.slice(-1))("admission (%s)", { tags: "slow" }, (backEnd) => {
  it("gives the debts, counts and notes that solve does, and ingesting again changes nothing", async () => {
    const desk = await openDesk(backEnd);
    const everything = `select (select version from ledger), (select count(*) from set_aside) as kept,
      (select md5(string_agg(invoices::text, '' order by id)) from invoices)`;
    const agree = fc.asyncProperty(documents(25), async (batch) => {
      const { prefix, own, select } = newCase(desk);
      const { networks, summary } = await networksOfDocuments([batch], quiet);
      const stored = await desk.deliver(own(batch));
      const notesOf = ({ notes }) =>
        notes
          .filter(({ reason }) => !reason.startsWith("it is left out"))
          .map((note) => `${note.place} ${note.outcome} ${note.reason.replaceAll(prefix, "")}`)
          .sort();
      expect(await select("currency, number, debtor, creditor, open_amount", CLEARABLE)).toEqual(
        debtsOf(networks, true),
      );
      expect(stored.counts).toEqual(summary.counts);
      expect(notesOf(stored)).toEqual(notesOf(summary));
      const before = await desk.rows(everything);
      expect((await desk.deliver(own(batch))).counts.added).toBe(0);
      expect(await desk.rows(everything)).toEqual(before);
    });
    await fc.assert(agree, runs(40));
  });

  it("leaves the same debt open however the documents are ordered and split", async () => {
    const desk = await openDesk(backEnd);
    const orders = fc.array(fc.tuple(fc.nat(3), fc.nat()), { minLength: 12, maxLength: 12 });
    const agree = fc.asyncProperty(documents(12), orders, async (all, order) => {
      const { own, select } = newCase(desk);
      const shuffled = all.map((one, at) => [one, ...order[at]]).sort((one, other) => one[2] - other[2]);
      for (const part of [0, 1, 2, 3])
        await desk.deliver(own(shuffled.filter((one) => one[1] === part).map(([one]) => one)));
      const { networks } = await networksOfDocuments([all], quiet);
      expect((await select("currency, debtor, creditor, open_amount", CLEARABLE)).sort()).toEqual(
        debtsOf(networks, false).sort(),
      );
    });
    await fc.assert(agree, runs(30));
  });

  const company = fc.constantFrom("S", "T", "B", "C");
  const listed = fc.array(fc.tuple(number, fc.constantFrom(500, 300, 900, -200)), { maxLength: 3 });
  const step = fc.oneof(
    { weight: 5, arbitrary: fc.record({ ingest: documents(4) }) },
    {
      weight: 3,
      arbitrary: fc.record({
        pay: fc.tuple(fc.constantFrom("1", "01", "2"), company, fc.constantFrom("1.00", "5.00", "9.00")),
      }),
    },
    { weight: 2, arbitrary: fc.record({ alias: fc.tuple(company, company) }) },
    { weight: 2, arbitrary: fc.record({ list: fc.tuple(fc.constantFrom("seller", "buyer"), listed) }) },
    { weight: 1, arbitrary: fc.record({ release: fc.boolean() }) },
  );

  /** Gives the batch that the step made, or null if it made none or was refused. */
  async function play(desk, { prefix, own }, { ingest, pay, alias, list, release: releases }) {
    try {
      if (ingest) return await desk.deliver(own(ingest));
      if (pay) return await desk.pay("invoice,creditor,amount", `${pay[0]},${prefix}${pay[1]},${pay[2]}`);
      if (alias) return await desk.alias("alias,company", alias.map((id) => prefix + id).join());
      if (list) {
        const [side, rows] = list;
        const items = own(rows.map(([number, cents]) => invoice(number, cents, { issueDate: "2026-01-01" })));
        return await desk.list("2026-07-01", prefix + (side === "seller" ? "S" : "B"), side, items, true);
      }
      const [id] = await desk.rows(
        `select id from setoff.documents where status = 'pending' and seller like '${prefix}%' order by id`,
      );
      if (id && releases) return await release(desk.context, [Number(id)]);
      if (id) await dismiss(desk.context, [Number(id)]);
    } catch (error) {
      if (!(error instanceof SetoffError)) throw error;
    }
    return null;
  }

  it("restores every balance when a change is undone", async () => {
    const desk = await openDesk(backEnd);
    let undone = 0;
    const restores = fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 6 }), async (steps) => {
      const ours = newCase(desk);
      const state = async () => [
        await ours.select(
          "id, status, open_amount, paid, credited, in_conflict",
          "status not in ('replaced', 'refused')",
        ),
        await desk.rows(
          `select id, status = 'unmatched', applied from setoff.payments where creditor like '${ours.prefix}%' order by id`,
        ),
        await desk.rows(`select * from setoff.aliases where alias like '${ours.prefix}%' order by 1`),
        await desk.rows(
          `select id, outcome from setoff.documents where status = 'pending' and seller like '${ours.prefix}%' order by id`,
        ),
      ];
      for (const one of steps.slice(0, -1)) await play(desk, ours, one);
      const before = await state();
      const batch = await play(desk, ours, steps.at(-1));
      if (batch === null) return;
      await desk.undo(batch);
      undone++;
      expect(await state()).toEqual(before);
    });
    await fc.assert(restores, runs(40));
    expect(undone).toBeGreaterThan(25);
  });

  it("never pays or settles an invoice twice, whatever takes its place", async () => {
    const desk = await openDesk(backEnd);
    const sendings = ["a", "b", "c"];
    const event = fc.oneof(
      fc.record({ send: fc.constantFrom(...sendings), seller: fc.constantFrom("S", "T") }),
      fc.record({ refuse: fc.constantFrom("a", "b") }),
      fc.record({ pay: fc.constantFrom("P1", "P2"), seller: fc.constantFrom("S", "T") }),
      fc.record({ settle: fc.constantFrom(100, 250) }),
    );
    const holds = fc.asyncProperty(
      fc.array(event, { maxLength: 7, size: "max" }),
      fc.nat(7),
      async (events, mergeAt) => {
        const { prefix, own, select } = newCase(desk);
        const merge = () => desk.alias("alias,company", `${prefix}T,${prefix}S`);
        const send = (transmission, seller) => desk.deliver(own([invoice("1", 5000, { transmission, seller })]));
        const payments = new Set();
        let settled = 0;
        for (const [at, { send: sending, refuse, pay, settle, seller }] of events.entries()) {
          if (at === mergeAt) await merge();
          if (sending) await send(sending, seller);
          if (refuse) await desk.deliver(own([noticeOf(refuse, "refused")]));
          if (pay) await desk.pay("invoice,creditor,amount,payment_id", `1,${prefix}${seller},3.00,${pay}`);
          if (pay) payments.add(pay);
          const [id] = settle ? await select("id", CLEARABLE) : [];
          if (id) await desk.execute(`update invoices set settled = settled + ${settle} where id = ${id}`);
          if (id) settled += settle;
        }
        await merge();
        await send("c", "S");
        const cents = (minor) => formatAmount(BigInt(minor), "EUR");
        const paid = 300 * payments.size;
        expect(await select("open_amount, paid, settled", "open_amount + paid + settled > 0")).toEqual([
          `${cents(5000 - paid - settled)} ${cents(paid)} ${cents(settled)}`,
        ]);
      },
    );
    await fc.assert(holds, runs(25));
  });
});
