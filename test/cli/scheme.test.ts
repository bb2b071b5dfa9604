import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scratchFolder } from "../support/cli.js";
import { invoicesOf, ledgerWith } from "../support/operator.js";
import { IBANS } from "../support/served.js";

const [PAYEE, STORED, GIVEN] = IBANS;
const OPERATOR = ["operator-name=Clearing House", `operator-iban=${STORED}`, "operator-bic=COBADEFFXXX"];

async function nettedLedger() {
  const { command } = await ledgerWith(invoicesOf("1 A B 10000"));
  const companies = join(scratchFolder(), "companies.csv");
  writeFileSync(companies, `company,name,iban\nB,Bakery,${PAYEE}\n`);
  await command("companies", "import", companies);
  await command("run", "--netting");
  await command("proposals", "confirm", 1);
  const exported = async (...flags) => {
    const out = scratchFolder();
    const { code, stderr } = await command("proposals", "export", 1, "--out", out, ...flags);
    expect(code, stderr).toBe(0);
    const read = (pattern) => {
      const name = readdirSync(out, { recursive: true }).find((file) => pattern.test(file));
      return name && readFileSync(join(out, name), "utf8");
    };
    return { order: read(/\.xml$/), statement: read(/statement-1-A\.html$/) };
  };
  return { command, exported };
}

it("stored terms fill statements and the payment file, and flags win", async () => {
  const { command, exported } = await nettedLedger();
  await command("scheme", "set", ...OPERATOR, "contact=desk@example.com");
  const plain = await exported();
  expect(plain.order).toMatch(new RegExp(`<Nm>Clearing House</Nm>.*<IBAN>${STORED}</IBAN>.*COBADEFFXXX`, "s"));
  expect(plain.statement).toContain("desk@example.com");
  expect(plain.statement.replaceAll(" ", "")).toContain(STORED);

  const flagged = await exported("--operator-iban", GIVEN, "--contact", "other@example.com");
  expect(flagged.order).toMatch(new RegExp(`<Nm>Clearing House</Nm>.*<IBAN>${GIVEN}</IBAN>`, "s"));
  // The stored bank belongs to the stored account.
  expect(flagged.order).not.toContain("COBADEFFXXX");
  expect(flagged.statement).toContain("other@example.com");
});

it("an account that is given wins over a stored one for its currency", async () => {
  const { command, exported } = await nettedLedger();
  await command("scheme", "set", "operator-name=Clearing House", `operator-account=EUR=${STORED}`);
  expect((await exported("--operator-account", `USD=${GIVEN}`)).order).toContain(STORED);
  expect((await exported("--operator-account", `EUR=${GIVEN}`)).order).toContain(GIVEN);
  expect((await exported("--operator-iban", GIVEN)).order).toContain(GIVEN);
});

it("terms that no export could use are refused whole, and an empty one is dropped", async () => {
  const { command } = await ledgerWith(invoicesOf("1 A B 10000"));
  const terms = async () => (await command("scheme", "show", "--json")).json().terms;
  await command("scheme", "set", ...OPERATOR);
  const before = await terms();
  for (const [term, cause] of [
    [`operator-iban=${STORED.slice(0, -1)}`, "is not a valid IBAN"],
    ["operator-name=", "needs both"],
    ["operator-account=USD", "USD=IBAN"],
    ["operator-town=Two\nlines", "one line"],
    ["operator=Clearing House", "there is no term"],
  ]) {
    expect((await command("scheme", "set", "contact=desk@example.com", term)).stderr).toContain(cause);
    expect(await terms()).toEqual(before);
  }
  await command("scheme", "set", "operator-iban=", "operator-bic=");
  expect(await terms()).toEqual({ "four-eyes": "off", "operator-name": "Clearing House" });
});
