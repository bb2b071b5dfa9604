import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratchFolder, setoff, startSetoff } from "../support/cli.js";
import { referenceData } from "../support/reference-data.js";

const EXAMPLE = readFileSync(new URL("../../examples/three-companies.csv", import.meta.url), "utf8");

function folderWith(files = {}) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries({ "in.csv": EXAMPLE, ...files })) writeFileSync(join(cwd, name), text);
  return cwd;
}

async function generatedFolder(invoices) {
  const cwd = scratchFolder();
  await setoff(["generate", "--invoices", String(invoices), "--out", "in.csv"], { cwd });
  return cwd;
}

const solve = (cwd, flags, env = {}) => setoff(["solve", "in.csv", ...flags.split(" ").filter(Boolean)], { cwd, env });

describe("setoff solve", () => {
  it("prints the fixed fields and saves the selection", async () => {
    const cwd = folderWith();
    const { code, json } = await solve(cwd, "--inclusion 0.8 --out out.csv --json");
    expect(code).toBe(0);
    expect(json().proposals).toMatchObject([
      {
        ...{ currency: "EUR", total: "3300.00", settlement: "2700.00", financing: "200.00", financing_bound: "200.00" },
        ...{ inclusion: 27 / 33, amplification: 13.5, invoices: 3, companies: 3, strategy: "best", seed: 1, gap: 0 },
        seconds: expect.any(Number),
      },
    ]);
    expect(readFileSync(join(cwd, "out.csv"), "utf8")).toMatch(/^id,debtor,creditor,amount.*\r?\n1,Mill,Farm,1000.00/);
  });

  it("tells a treasurer what to do", async () => {
    const { stdout } = await solve(folderWith(), "--budget 200");
    expect(stdout).toContain("Lend 200.00 EUR and 2,700.00 EUR of debt is settled.");
  });

  it("sets off the cycle with --partial and no budget", async () => {
    const [proposal] = (await solve(folderWith(), "--budget 0 --partial --json")).json().proposals;
    expect(proposal).toMatchObject({ settlement: "2400.00", settlement_bound: "2400.00", amplification: null });
  });

  it("keeps limits, and says so when they put the goal out of reach", async () => {
    const cwd = folderWith({ "limits.csv": "Company;Credit limit\nMill;100,00\nBakery;100,00\n" });
    const { code, stdout } = await solve(cwd, "--inclusion 1 --limits limits.csv --default-limit 0");
    expect(code).toBe(0);
    expect(stdout).toMatch(/2,700.00 EUR of debt is settled.\nThe inclusion of 100.00% was NOT reached/);
  });

  it.each([
    ["company,limit\nMill,lots\n", "limits.csv, line 2"],
    ["company,limit\nMill,-1\n", "cannot be negative"],
    ["company,limit\nMill,1\nMill,2\n", "line 3: Mill has another limit at line 2"],
  ])("refuses the limits %j", async (limits, message) => {
    const result = await solve(folderWith({ "limits.csv": limits }), "--inclusion 1 --limits limits.csv");
    expect(result).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining(message) });
  });

  it.each([
    "",
    "--inclusion 35",
    "--inclusion 0.3 --budget 1",
    "--budget 1.001",
    "--budget 1 --strategy wish",
    "--budget 1 --threads 0",
  ])("exits 2 for the usage %j", async (flags) => {
    expect(await solve(folderWith(), flags)).toMatchObject({ code: 2, stdout: "" });
  });

  it("takes a goal from .env, unless a flag gives one", async () => {
    const cwd = folderWith({ ".env": "SETOFF_INCLUSION=1\n" });
    expect((await solve(cwd, "--json")).json().proposals[0].goal).toEqual({ inclusion: 1 });
    expect((await solve(cwd, "--budget 5 --json")).json().proposals[0].goal).toEqual({ budget: "5" });
  });

  it("solves the good rows and exits 3, naming the bad one", async () => {
    const { code, stderr, json } = await solve(
      folderWith({ "in.csv": `${EXAMPLE}5,Mill,Farm,lots\n` }),
      "--budget 200 --json",
    );
    expect([code, json().proposals[0].total]).toEqual([3, "3300.00"]);
    expect(stderr).toContain("line 6");
  });

  it("fails and writes nothing when nothing can be read", async () => {
    const cwd = folderWith({ "in.csv": "no table here\n" });
    expect(await solve(cwd, "--budget 200 --out out.csv")).toMatchObject({ code: 1, stdout: "" });
    expect(existsSync(join(cwd, "out.csv"))).toBe(false);
  });

  it("has nothing to propose for a table with no rows", async () => {
    const { code, json } = await solve(
      folderWith({ "in.csv": "id,debtor,creditor,amount\n" }),
      "--inclusion 0.5 --json",
    );
    expect([code, json().proposals]).toEqual([0, []]);
  });

  it("gives the same selection for any number of threads", { tags: "slow" }, async () => {
    const cwd = await generatedFolder(4000);
    for (const threads of [1, 3])
      await solve(cwd, `--inclusion 0.3 --seed 5 --threads ${threads} --out ${threads}.csv`);
    expect(readFileSync(join(cwd, "3.csv"), "utf8")).toBe(readFileSync(join(cwd, "1.csv"), "utf8"));
  });

  it("gives the best answer so far at its time limit, and at Ctrl-C", { tags: "slow" }, async () => {
    const cwd = await generatedFolder(4000);
    expect((await solve(cwd, "--inclusion 0.3 --time-limit 1 --json")).json().proposals[0].goal_reached).toBe(true);
    // Before the search begins, Ctrl-C just ends the process. So the process says when it listens.
    const announce = 'process.on("newListener", (event) => event === "SIGINT" && console.error("listening"))';
    const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(announce)}` };
    const args = ["solve", "in.csv", "--inclusion=0.3", "--time-limit=900", "--json"];
    const { child, output, finished } = startSetoff(args, { cwd, env });
    await expect.poll(() => output.stderr, { timeout: 60_000 }).toContain("listening");
    child.kill("SIGINT");
    const { code, json } = await finished;
    expect([code, json().proposals[0].goal_reached]).toEqual([0, true]);
  });
});

const networks = referenceData("networks", "solve on the reference networks");

describe.skipIf(!networks)("setoff solve on the reference networks", () => {
  it("clears 67.359% of sarafu-netted in part with no financing", async () => {
    const { json } = await setoff(["solve", join(networks, "sarafu-netted.csv"), "--budget=0", "--partial", "--json"]);
    expect(json().proposals[0].inclusion).toBeCloseTo(0.67359, 5);
  });

  it("agrees to the cent with an independent recount of its selection", async () => {
    const [network, out] = [join(networks, "trade-3325.csv"), join(scratchFolder(), "out.csv")];
    const [proposal] = (await setoff(["solve", network, "--inclusion=0.35", "--out", out, "--json"])).json().proposals;
    const recount = JSON.parse(
      execFileSync(process.execPath, [join(networks, "../tools/check-selection"), network, out]),
    );
    expect([recount.settlement_cents, recount.financing_cents]).toEqual(
      [proposal.settlement, proposal.financing].map((amount) => amount.replace(".", "")),
    );
  });
});
