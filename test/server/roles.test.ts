// Every operation in the catalogue is tried here, so a new one fails this test until it is given its roles and an example.
import { expect, it } from "vitest";
import { allOperations } from "../../src/operations/catalogue.js";
import { outputSchemaOf } from "../../src/operations/invoke.js";
import { takesDryRun } from "../../src/operations/operation.js";
import { HEADER, IBANS, servedLedger, table } from "../support/served.js";
import { BACK_ENDS } from "../support/stores.js";

const ADMIN = ["admin"];
const OPERATORS = [...ADMIN, "operator"];
const STAFF = [...OPERATORS, "auditor"];
const SENDERS = [...OPERATORS, "member", "stranger"];
const ALL = [...STAFF, "member", "stranger"];

/** Proposal 1 is confirmed, and 2 is published. The member acts for MILL, and the stranger for a company that trades with neither. */
const INVOICES = `${HEADER}\n1,MILL,FARM,100.00\n2,FARM,BAKERY,90.00\n3,BAKERY,MILL,80.00\n4,FAR,AWAY,5.00\n`;
const LATER = `${HEADER}\n5,MILL,FARM,70.00\n6,FARM,MILL,60.00\n`;
const [CONFIRMED, PUBLISHED] = [{ id: 1 }, { id: 2 }];
const STATEMENT = { ...CONFIRMED, company: "MILL" };

/** For each operation: who may, an input, its files, and the error that those who may get for it, if any. */
const examplesFor = ({ job, approval, exported }) => ({
  "aliases import": [OPERATORS, {}, table("file", "alias,company\nMILL LTD,MILL\n")],
  "approvals approve": [OPERATORS, { id: approval }],
  "approvals list": [STAFF, {}],
  "approvals reject": [OPERATORS, { id: approval }],
  "approvals show": [STAFF, { id: approval }],
  "batches list": [STAFF, {}],
  "batches show": [STAFF, { id: 1 }],
  "batches undo": [OPERATORS, { id: 2 }],
  "companies import": [OPERATORS, {}, table("file", "company,name\nMILL,The Mill\n")],
  "companies list": [ALL, {}],
  doctor: [STAFF, {}],
  "documents dismiss": [OPERATORS, { ids: [1] }],
  "documents list": [ALL, { status: "all" }],
  "documents release": [OPERATORS, { ids: [1] }, {}, "rival_used"],
  "feed list": [STAFF, {}],
  "feed pull": [OPERATORS, {}, {}, "invalid_usage"],
  frontier: [STAFF, { inclusions: [1], threads: 1 }],
  "graph rebuild": [OPERATORS, {}, {}, BACK_ENDS.at(-1) === "embedded" ? "invalid_usage" : undefined],
  ingest: [SENDERS, {}, table("files", `${HEADER}\n9,MILL,FARM,1.00\n`)],
  "invoices cancel": [OPERATORS, { invoices: ["5"] }],
  "invoices dispute": [OPERATORS, { invoices: ["5"] }],
  "invoices list": [ALL, {}],
  "invoices reopen": [OPERATORS, { invoices: ["5"] }],
  "invoices show": [ALL, { id: 1 }],
  "jobs cancel": [ALL, { id: job }],
  "jobs download": [ALL, { id: job }],
  "jobs list": [ALL, {}],
  "jobs show": [ALL, { id: job }],
  "journal list": [STAFF, {}],
  "ledger export": [STAFF, {}],
  "ledger import": [ADMIN, {}, table("file", exported), "ledger_not_empty"],
  "loans import": [OPERATORS, {}, table("file", "reference,company,amount\nR1,MILL,1.00\n")],
  "loans list": [ALL, {}],
  "loans repay": [OPERATORS, CONFIRMED],
  migrate: [STAFF, {}],
  "pay-ins import": [OPERATORS, {}, table("file", "reference,amount\nnone,1.00\n")],
  "pay-ins list": [ALL, {}],
  "payments import": [OPERATORS, {}, table("file", "invoice,paid\n5,1.00\n")],
  "proposals cancel": [OPERATORS, PUBLISHED],
  "proposals confirm": [OPERATORS, PUBLISHED],
  "proposals export": [OPERATORS, CONFIRMED],
  "proposals list": [STAFF, {}],
  "proposals publish": [OPERATORS, PUBLISHED],
  "proposals reverse": [OPERATORS, CONFIRMED],
  "proposals show": [STAFF, CONFIRMED],
  "proposals verify": [STAFF, CONFIRMED],
  "proposals withdraw": [OPERATORS, { ...CONFIRMED, changed: true }, {}, "proposal_not_open"],
  prune: [OPERATORS, { older_than: 0 }],
  reconcile: [ALL, {}],
  report: [STAFF, { ...CONFIRMED, frontier: false }],
  run: [OPERATORS, { inclusion: 1, threads: 1 }],
  "scheme set": [OPERATORS, { terms: { "four-eyes": "off" } }],
  "scheme show": [STAFF, {}],
  sql: [STAFF, { query: "select * from setoff.invoices" }],
  "statements download": [ALL, STATEMENT],
  "statements export": [ALL, STATEMENT],
  "statements list": [ALL, { company: "MILL" }],
  status: [STAFF, {}],
  "status dismiss": [OPERATORS, { kind: "rejected_row", all: true }],
  "status restore": [OPERATORS, { kind: "rejected_row", all: true }],
  "tokens create": [ADMIN, { email: "member@example.com" }],
  "tokens list": [ALL, {}],
  "tokens revoke": [ALL, { id: 5 }],
  "users add": [ADMIN, { email: "new@example.com", role: "auditor" }],
  "users list": [STAFF, {}],
  "users me": [ALL, {}],
  "users remove": [ADMIN, { email: "member@example.com" }],
  "users set": [ADMIN, { email: "member@example.com", role: "auditor" }],
});

/** The examples of these name the member's own things, which to the rest do not exist. */
const UNKNOWN_TO = {
  "invoices show": ["stranger"],
  ...Object.fromEntries(["download", "export", "list"].map((verb) => [`statements ${verb}`, ["stranger"]])),
  ...Object.fromEntries(
    ["jobs cancel", "jobs download", "jobs show", "tokens revoke"].map((name) => [
      name,
      ["operator", "auditor", "stranger"],
    ]),
  ),
};

async function busyLedger() {
  const users = {
    operator: "operator",
    asker: "operator",
    auditor: "auditor",
    member: "member MILL",
    stranger: "member ELSEWHERE",
  };
  const { server, tokens } = await servedLedger(BACK_ENDS.at(-1), users);
  const get = (...request) => server.get(tokens.asker, ...request);
  await get("ingest", {}, table("files", INVOICES));
  await get("companies import", {}, table("file", `company,iban,credit_limit\nMILL,${IBANS[0]},500\n`));
  await get("run", { inclusion: 1, threads: 1 });
  await get("proposals confirm", CONFIRMED);
  await get("ingest", {}, table("files", `${LATER}1,MILL,FARM,101.00\nx,MILL,FARM,no amount\n`));
  await get("run", { inclusion: 1, threads: 1 });
  await get("proposals publish", PUBLISHED);
  const { job } = await server.ask(tokens.member, "statements export", STATEMENT);
  const made = await server.ask(tokens.asker, "ledger export");
  const headers = { authorization: `Bearer ${tokens.asker}` };
  const exported = await (
    await fetch(`${server.url}/api/v1/jobs/${made.job.id}/files?name=ledger.gz`, { headers })
  ).blob();
  await get("scheme set", { terms: { "four-eyes": "on" } });
  const approval = (await server.ask(tokens.asker, "proposals confirm", PUBLISHED)).json.error.approval_id;
  return { server, tokens, examples: examplesFor({ job: job.id, approval, exported }) };
}

it("each operation answers each role as it should, and in its own schema", { tags: "slow" }, async () => {
  const { server, tokens, examples } = await busyLedger();
  const operations = await allOperations();
  expect(operations.map(({ name }) => name).sort()).toEqual(Object.keys(examples).sort());
  const callers = { ...tokens, asker: undefined, "no token": null, "wrong token": `${tokens.admin}x` };
  const faults = [];
  for (const operation of operations) {
    const { name } = operation;
    const [allowed, input, options, refusal] = examples[name];
    for (const [caller, token] of Object.entries(callers).filter(([, token]) => token !== undefined)) {
      const query = takesDryRun(operation) ? { dry_run: true } : {};
      const { status, json, text } = await server.ask(token, name, input, { ...options, query });
      const code = json?.error && !json.operation ? json.error.code : "ok";
      const expected = caller.endsWith("token")
        ? /^(unauthenticated|too_many_requests)$/
        : !allowed.includes(caller)
          ? /^forbidden$/
          : UNKNOWN_TO[name]?.includes(caller)
            ? /^unknown_/
            : new RegExp(`^${refusal ?? "ok"}$`);
      if (!expected.test(code) || (code === "ok") !== (status === 200))
        faults.push(`${name} as ${caller}: ${status} ${text}`);
      // Parsing drops what the schema does not declare.
      else if (code === "ok" && !operation.isDownload)
        expect(outputSchemaOf(operation).parse(json), name).toEqual(json);
      const isEcho = code === "unknown_company";
      if (caller === "stranger" && !isEcho && /MILL|FARM|BAKERY/.test(text))
        faults.push(`${name} told the stranger: ${text}`);
    }
  }
  expect(faults).toEqual([]);
  expect(Object.values(tokens).filter((token) => server.log.includes(token))).toEqual([]);
});
