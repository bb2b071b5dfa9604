import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratchFolder, setoff } from "../support/cli.js";
import { IBANS, servedLedger, TRIANGLE_CSV, table } from "../support/served.js";
import { BACK_ENDS, freshStores } from "../support/stores.js";

const accounts = (iban) => `company,name,iban\nB,Bakery,${iban}\n`;
const FUNDER = ["--funder-name", "Fund", "--funder-iban", IBANS[2]];

/** The command line alone, with no server. `as` runs a command with a user's token, or as the shell with none. */
async function guardedLedger(backEnd) {
  const [{ env }, cwd] = [await freshStores(backEnd), scratchFolder()];
  const tokens = {};
  const as = async (name, ...words) => {
    const result = await setoff([...words, "--json"], {
      env: { ...env, SETOFF_ACTOR: "two@example.com", SETOFF_TOKEN: tokens[name] },
      cwd,
    });
    return result.json().error ?? result.json();
  };
  const write = (name, text) => writeFileSync(join(cwd, name), text) ?? name;
  await as("shell", "ingest", write("invoices.csv", TRIANGLE_CSV));
  await as("shell", "companies", "import", write("accounts.csv", accounts(IBANS[0])));
  await as("shell", "run", "--inclusion", "1", "--threads", "1");
  expect((await as("shell", "scheme", "set", "four-eyes=on")).warnings).toHaveLength(1);
  for (const [name, role] of Object.entries({ one: "admin", two: "operator" })) {
    await as("shell", "users", "add", `${name}@example.com`, "--role", role);
    tokens[name] = (await as("shell", "tokens", "create", `${name}@example.com`)).token;
  }
  const value = async (query) => Object.values((await as("shell", "sql", query))[0])[0];
  return { as, write, value, cwd };
}

const STATUS = "select status from setoff.proposals where id = 1";
const IBAN = "select iban from setoff.companies where company = 'B'";
const WAITS = { code: "approval_required" };

describe.each(BACK_ENDS)("four eyes on the %s ledger", (backEnd) => {
  it("a confirmation waits for another user, who approves it once", async () => {
    const { as, value } = await guardedLedger(backEnd);
    expect(await as("one", "proposals", "confirm", 1, "--dry-run")).toMatchObject({
      status: "confirmed",
      needs_approval: true,
    });
    expect(await as("one", "approvals", "list")).toEqual([]);
    for (const _ of [1, 2])
      expect(await as("one", "proposals", "confirm", 1)).toMatchObject({ ...WAITS, approval_id: 1 });
    expect(await as("two", "approvals", "list")).toMatchObject([
      {
        id: 1,
        requested_by: "one@example.com",
        changes: [{ subject_id: "1", after: { status: "confirmed", financing: "20.00" } }],
      },
    ]);
    expect((await as("one", "approvals", "approve", 1)).code).toBe("own_request");
    // The shell's label is that of the second operator, which proves nothing.
    expect((await as("shell", "approvals", "approve", 1)).code).toBe("forbidden");
    expect(await as("two", "approvals", "approve", 1, "--dry-run")).toMatchObject({ status: "pending", dry_run: true });
    expect(await value(STATUS)).toBe("proposed");

    expect(await as("two", "approvals", "approve", 1)).toMatchObject({
      status: "used",
      result: { status: "confirmed" },
    });
    expect((await as("two", "approvals", "approve", 1)).code).toBe("approval_not_open");
    expect((await as("shell", "journal", "list", "--action", "confirm")).items).toMatchObject([
      { actor: "one@example.com", authenticated: true, after: { approved_by: "two@example.com" } },
      { actor: "one@example.com", authenticated: true, after: { status: "confirmed" } },
    ]);
    expect(await as("two", "proposals", "reverse", 1)).toMatchObject({ ...WAITS, approval_id: 2 });
    expect((await as("one", "approvals", "reject", 2)).status).toBe("rejected");
    expect((await as("one", "approvals", "approve", 2)).code).toBe("approval_not_open");
    expect(await value(STATUS)).toBe("confirmed");
  });

  it("an approval holds for the bytes and the earlier values that it showed", async () => {
    const { as, write, value } = await guardedLedger(backEnd);
    expect(await as("one", "companies", "import", write("new.csv", accounts(IBANS[1])))).toMatchObject(WAITS);
    expect(await as("one", "companies", "import", write("new.csv", accounts(IBANS[2])))).toMatchObject(WAITS);
    expect(await value(IBAN)).toBe(IBANS[0]);
    await as("two", "approvals", "approve", 1);
    expect(await value(IBAN)).toBe(IBANS[1]);
    expect((await as("two", "approvals", "approve", 2)).code).toBe("approval_outdated");
    expect([await value(IBAN), await as("two", "approvals", "list")]).toEqual([IBANS[1], []]);
  });
});

it("every way to an account, a limit, a user or the switch waits, and other changes do not", async () => {
  const { as, write, value } = await guardedLedger(BACK_ENDS.at(-1));
  const guarded = [
    ["companies", "import", write("limit.csv", "company,credit_limit\nA,5\n")],
    ["companies", "import", write("dollars.csv", `company,iban,account_currency\nB,${IBANS[1]},USD\n`)],
    ["batches", "undo", 2],
    ["aliases", "import", write("aliases.csv", "alias,company\nC,B\n")],
    ["users", "add", "three@example.com", "--role", "operator"],
    ["users", "set", "two@example.com", "--role", "auditor"],
    ["users", "remove", "two@example.com"],
    ["tokens", "create", "two@example.com"],
    ["scheme", "set", "four-eyes=off"],
    ["scheme", "set", "operator-name=Centre", `operator-iban=${IBANS[1]}`],
  ];
  const journalled = () => value("select count(*) from setoff.journal where subject <> 'approval'");
  const before = await journalled();
  for (const words of guarded) {
    for (const name of ["one", "shell"]) expect([words, await as(name, ...words)]).toMatchObject([words, WAITS]);
  }
  expect(await journalled()).toBe(before);
  expect(await as("one", "companies", "import", write("name.csv", "company,name\nA,Mill\n"))).toMatchObject({
    added: 1,
  });
  expect(await as("one", "proposals", "publish", 1)).toMatchObject({ status: "published" });
  // Ending the other's token does not bring back the time before there were two operators.
  expect((await as("one", "tokens", "revoke", 2)).revoked_at).not.toBeNull();
  expect(await as("shell", "tokens", "create", "two@example.com")).toMatchObject(WAITS);
});

it("a request from the shell needs two users, since either could have made it", async () => {
  const { as, value } = await guardedLedger(BACK_ENDS.at(-1));
  await as("shell", "scheme", "set", "four-eyes=off");
  expect(await as("one", "approvals", "approve", 1)).toMatchObject({
    status: "pending",
    requested_by: "one@example.com",
  });
  expect((await as("one", "approvals", "approve", 1)).code).toBe("own_request");
  await as("two", "approvals", "approve", 1);
  await as("shell", "proposals", "confirm", 1);
  expect(await value(STATUS)).toBe("confirmed");
});

it("a payment file is made for its requester, once, and only to the accounts that were shown", async () => {
  const { as, write, cwd } = await guardedLedger(BACK_ENDS.at(-1));
  const approved = async (...words) => as("two", "approvals", "approve", (await as("one", ...words)).approval_id);
  const exportIt = (name) => as(name, "proposals", "export", 1, ...FUNDER);
  await approved("proposals", "confirm", 1);
  const { status, changes } = await approved("proposals", "export", 1, ...FUNDER);
  expect([status, changes[0].after.payouts]).toEqual(["approved", [`10.00 for B to Bakery, IBAN ${IBANS[0]}`]]);
  expect(await exportIt("two")).toMatchObject(WAITS);
  expect(existsSync(join(cwd, "proposal-1"))).toBe(false);
  expect((await exportIt("one")).payment_file).toEqual({ count: 1, total: "10.00" });
  expect(readdirSync(join(cwd, "proposal-1"))).toContain("proposal-1-payouts.pain.001.xml");

  await approved("proposals", "export", 1, ...FUNDER);
  await approved("companies", "import", write("new.csv", accounts(IBANS[1])));
  expect(await exportIt("one")).toMatchObject(WAITS);
});

it.each(BACK_ENDS)(
  "on a %s server, racing approvers use an approval once, and a removed requester's lapses",
  async (backEnd) => {
    const { server, tokens, rows } = await servedLedger(backEnd, {
      one: "operator",
      two: "operator",
      three: "operator",
    });
    await server.get(tokens.one, "scheme set", { terms: { "four-eyes": "on" } });
    const asked = async (token, ...request) => ({ id: (await server.ask(token, ...request)).json.error.approval_id });
    const first = await asked(
      tokens.one,
      "companies import",
      {},
      { ...table("file", accounts(IBANS[0])), key: "same" },
    );
    expect(
      await asked(tokens.one, "companies import", {}, { ...table("file", accounts(IBANS[0])), key: "same" }),
    ).toEqual(first);
    const answers = await Promise.all(
      ["two", "three", "admin"].map((name) => server.ask(tokens[name], "approvals approve", first)),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409, 409]);
    expect(await rows("select count(*) from setoff.batches")).toEqual(["1"]);

    const second = await asked(tokens.one, "companies import", {}, table("file", accounts(IBANS[1])));
    await server.get(
      tokens.two,
      "approvals approve",
      await asked(tokens.admin, "users remove", { email: "one@example.com" }),
    );
    expect((await server.ask(tokens.one, "users me")).status).toBe(401);
    expect((await server.ask(tokens.two, "approvals approve", second)).json.error.code).toBe("approval_outdated");
    expect(await rows(IBAN)).toEqual([IBANS[0]]);
  },
);
