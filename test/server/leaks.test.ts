// Whatever belongs to other companies is marked, and no answer to a member may hold a mark.
import fc from "fast-check";
import { expect, it } from "vitest";
import { PERMISSIONS } from "../../src/domain/access.js";
import { allOperations } from "../../src/operations/catalogue.js";
import { HEADER, IBANS, servedLedger, table } from "../support/served.js";

/** In names and files, in amounts with or without a separator, and the partners' bank account. */
const MARK = new RegExp(`secret|7,?777\\.77|${IBANS[1]}`, "i");
const PARTNERS = ["P0", "P1", "P2"];
const STRANGERS = ["SECRET0", "SECRET1", "SECRET2"];

const pick = (values) => fc.constantFrom(...values);
const row = (number, debtor, creditor, amount) => `${number},${debtor},${creditor},${amount}`;
const tableOf = (rows) => `${HEADER}\n${rows.join("\n")}\n`;

/** Numbers are few, so that the member's documents run into other companies' under the same seller and number. */
const number = fc.integer({ min: 1, max: 4 });
const theirs = fc.tuple(number, pick(STRANGERS), pick(PARTNERS), fc.integer({ min: 1, max: 9 }), fc.boolean());
const mine = fc.tuple(number, pick(PARTNERS), fc.integer({ min: 1, max: 99 }), fc.boolean());
const round = fc.record({
  theirs: fc.array(theirs, { minLength: 4, maxLength: 8 }),
  mine: fc.array(mine, { minLength: 3, maxLength: 6 }),
  end: pick(["confirm", "publish", "cancel"]),
  isNetting: fc.boolean(),
});

/** What a member asks with each operation that it may use. Ids are tried whether they are its own or not. */
function probesOf({ ownRows, listRows, day, jobs }) {
  const ids = (count, input) => Array.from({ length: count }, (_, index) => [input(index + 1)]);
  const companies = ["ME", ...PARTNERS];
  const statements = companies.flatMap((company) => ids(5, (id) => ({ company, id })));
  const ofJobs = jobs.map((id) => [{ id }]);
  return {
    ingest: [
      [{}, { ...table("files", tableOf(ownRows)), query: { dry_run: true } }],
      [{}, table("files", tableOf([...ownRows, row("n", "P0", "P1", "1.00"), row("z", "ME", "p0.", "1.00")]))],
      [{ open_items: true, as_of: day, force: true, payables_of: "ME" }, table("files", tableOf(listRows))],
      [{ open_items: true, as_of: day, force: true }, table("files", tableOf([row("1", "ME", "P0", "3.00")]))],
    ],
    "companies list": [[{}], [{ search: "e" }]],
    "documents list": [[{ status: "all" }], ...companies.map((company) => [{ company, status: "all" }])],
    "invoices list": [
      [{}],
      [{ number: "1" }],
      [{ status: "open" }],
      ...companies.flatMap((one) => [[{ company: one }], [{ debtor: one }], [{ creditor: one }]]),
    ],
    "invoices show": ids(30, (id) => ({ id })),
    "jobs cancel": ofJobs,
    "jobs download": ofJobs,
    "jobs list": [[{}]],
    "jobs show": ofJobs,
    "loans list": [[{}]],
    "pay-ins list": [[{}], ...ids(5, (id) => ({ proposal_id: id }))],
    reconcile: [[{}], ...companies.map((company) => [{ company }])],
    "statements download": statements.flatMap(([input]) =>
      ["html", "csv", "bookings"].map((format) => [{ ...input, format }]),
    ),
    "statements export": statements.slice(0, 7),
    "statements list": companies.map((company) => [{ company }]),
    "tokens list": [[{}]],
    "tokens revoke": ids(2, (id) => ({ id })),
    "users me": [[{}]],
  };
}

it("no answer to a member holds another company's name, amount, account or file", { tags: "slow" }, async () => {
  const { server, tokens } = await servedLedger("embedded", { secret: "member SECRET0", me: "member ME" });
  const operate = (...request) => server.ask(tokens.admin, ...request);
  const accounts = [...PARTNERS, ...STRANGERS].map((company) => `${company},${IBANS[1]},997777.77`);
  await operate(
    "companies import",
    {},
    table("file", `company,iban,credit_limit\n${accounts.join("\n")}\n`, "secret.csv"),
  );
  const open = (await allOperations()).filter(({ permission }) => PERMISSIONS[permission].includes("member"));
  const seen = { conflicts: 0, statements: 0, marksToStaff: 0 };

  for (const [index, { theirs, mine, end, isNetting }] of fc.sample(round, { seed: 7, numRuns: 4 }).entries()) {
    const either = (isBuyer, one, other) => (isBuyer ? [one, other] : [other, one]);
    const theirRows = theirs.map(([n, stranger, partner, lead, buys]) =>
      row(`${index}-${n}`, ...either(buys, stranger, partner), `${lead}7777.77`),
    );
    const ownRows = mine.map(([n, partner, amount, buys]) =>
      row(`${index}-${n}`, ...either(buys, "ME", partner), `${amount}.00`),
    );
    const cycle = [row(`c${index}`, "ME", "P1", "50.00"), row(`d${index}`, "P1", "ME", "40.00")];
    const jobs = [
      (await operate("ingest", {}, table("files", tableOf([...theirRows, ...cycle]), "secret-books.csv"))).job.id,
    ];
    await operate("invoices dispute", { invoices: [`c${index - 1}`], reason: "SECRET1 says so" });
    const run = await operate("run", isNetting ? { netting: true } : { inclusion: 1, threads: 1 });
    jobs.push(run.job.id, (await server.ask(tokens.secret, "ingest", {}, table("files", tableOf(theirRows)))).job.id);
    await operate(`proposals ${end}`, { id: run.json.proposals[0].id, note: "a secret note" });
    seen.marksToStaff += Number(MARK.test((await operate("invoices list")).text));

    const listRows = mine.map(([n, partner, amount]) => row(`${index}-${n}`, "ME", partner, `${amount}.00`));
    const probes = probesOf({ ownRows, listRows, day: `2026-01-0${index + 1}`, jobs });
    expect(Object.keys(probes).sort()).toEqual(open.map(({ name }) => name).sort());
    for (const [name, requests] of Object.entries(probes)) {
      for (const request of requests) {
        const { status, text, json } = await server.ask(tokens.me, name, ...request);
        expect([name, request[0], status < 500, text]).toEqual([
          name,
          request[0],
          true,
          expect.not.stringMatching(MARK),
        ]);
        if (name === "ingest") seen.conflicts += json.conflicts ?? 0;
        if (name === "statements download" && status === 200) seen.statements++;
      }
    }
  }
  // The property says something only if the member came near the marks.
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
});

it("a member sends only its own dealings, and cannot tell another's from what does not exist", async () => {
  const { server, tokens, rows } = await servedLedger("embedded", { me: "member ME", books: "member ME THEM" });
  const [operate, ask] = [tokens.admin, tokens.me].map(
    (token) =>
      (...request) =>
        server.ask(token, ...request),
  );
  await operate("ingest", {}, table("files", tableOf(["1,THEM,OTHER,10.00", "2,ME,THEM,20.00", "3,OLD,OTHER,5.00"])));
  await operate("aliases import", {}, table("file", "alias,company\nOLD,ME\n"));

  const sent = await ask("ingest", {}, table("files", tableOf(["4,THEM,OTHER,1.00", "5,OLD,THEM,2.00"])));
  expect(sent.json).toMatchObject({
    added: 1,
    rejected: 1,
    notes: [{ place: "line 2", reason: expect.stringContaining("that you act for") }],
  });
  const forged = await ask("ingest", { receivables_of: "THEM" }, table("files", "id,customer,amount\n6,ME,1.00\n"));
  expect(forged.json).toMatchObject({ added: 0, rejected: 1 });
  const list = { open_items: true, as_of: "2026-01-31", force: true };
  expect(
    (await ask("ingest", { ...list, receivables_of: "THEM" }, table("files", "id,customer,amount\n"))).status,
  ).toBe(403);
  // Both companies are in every row, and it can only be the member's own list.
  expect((await ask("ingest", list, table("files", tableOf(["2,ME,THEM,20.00"])))).json.open_items.companies).toEqual([
    "ME",
  ]);
  expect(
    await rows("select distinct actor, authenticated from setoff.journal where action = 'ingest' order by 1"),
  ).toEqual(["admin@example.com t", "me@example.com t"]);
  const numbers = async (token) =>
    (await server.get(token, "invoices list", { status: "open" })).items.map(({ number }) => number).sort();
  expect([await numbers(tokens.me), await numbers(tokens.books)]).toEqual([
    ["2", "3", "5"],
    ["1", "2", "3", "5"],
  ]);

  const answerTo = async (name, input, named) => (await ask(name, input)).text.replaceAll(named, "?");
  expect(await answerTo("invoices show", { id: 1 }, "1")).toBe(await answerTo("invoices show", { id: 99 }, "99"));
  for (const name of ["statements list", "reconcile"]) {
    expect(await answerTo(name, { company: "THEM" }, "THEM")).toBe(
      await answerTo(name, { company: "NOBODY" }, "NOBODY"),
    );
  }
  await operate("run", { inclusion: 1, threads: 1 });
  const statement = (id) => answerTo("statements download", { company: "ME", id }, String(id));
  expect(await statement(1)).toBe(await statement(99));
  expect(await answerTo("pay-ins list", { proposal_id: 1 }, "1")).toBe(
    await answerTo("pay-ins list", { proposal_id: 99 }, "99"),
  );
  expect((await ask("statements list", { company: "ME" })).json.items).toEqual([]);
  await operate("proposals publish", { id: 1 });
  expect((await ask("statements list", { company: "OLD" })).json.items).toMatchObject([
    { proposal_id: 1, pays: "27.00", loan: "27.00" },
  ]);
  expect(await statement(1)).toContain("27.00");
});
