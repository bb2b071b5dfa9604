import { expect, it } from "vitest";
import { Configuration } from "../../../src/solver/configuration.js";
import { shedTo } from "../../../src/solver/moves/shed.js";
import { configurationOf, NO_BUDGET, settledOf } from "../../support/small-problems.js";

it("drops what a creditor can do without before what it relies on", () => {
  const configuration = configurationOf("AB10 AC10 BD10", NO_BUDGET, [0, 1, 2]);
  shedTo(configuration, Float64Array.of(10, 0, 0, 0));
  expect(settledOf(configuration)).toEqual([0, 2]);
});

it("follows a long cascade that keeps coming back to one hub", () => {
  // Each company of a chain passes on all it receives, one unit of it to the hub, which passes that on in turn.
  const [hub, sink, links] = [0, 1, 200];
  const rows = Array.from({ length: links }, (_, link) => [
    [2 + link, 3 + link, links - link],
    [2 + link, hub, 1],
    [hub, sink, 1],
  ]).flat();
  const [debtor, creditor] = [0, 1].map((column) => Int32Array.from(rows, (row) => row[column]));
  const network = { companyCount: links + 3, debtor, creditor, amount: Float64Array.from(rows, (row) => row[2]) };
  const configuration = new Configuration(
    { network, target: NO_BUDGET, limits: null },
    new Uint8Array(rows.length).fill(1),
  );
  shedTo(configuration, new Float64Array(network.companyCount));
  expect(configuration.settlement).toBe(0);
});
