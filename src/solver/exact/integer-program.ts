import type { ModelData } from "highs";
import { type Configuration, loanFor } from "../configuration.js";
import { hurdleOf } from "../problem.js";
import { numberDecided, ONLY_PAYS, turnoverOf } from "../turnover.js";

/** The problem as a MIP. Columns: the invoices, then a loan for each deciding company. */
export interface IntegerProgram {
  readonly model: ModelData;
  /** The given configuration, as values of the columns. */
  readonly start: Float64Array;
  /** Minor units for one unit of the model. Its objective is the financing, or minus the score. */
  readonly unit: number;
}

const GOAL_ROW = 0;
/** Keeps a typical amount far above HiGHS's absolute tolerances, and a large one far below its limits. */
const MEAN_COEFFICIENT = 1000;

export function integerProgram({ problem, selected, position }: Configuration): IntegerProgram {
  const { network, limits, cash, target } = problem;
  const turnover = turnoverOf(network, cash);
  const { nodeOf, companyOf } = numberDecided(turnover, limits);
  const unit = turnover.total / network.amount.length / MEAN_COEFFICIENT;
  const seeksSettlement = target.kind === "settlement";
  const matrix = { starts: [0], indices: [] as number[], values: [] as number[] };
  const colCost: number[] = [];
  const addColumn = (settles: number, borrows: number, changes: [node: number, change: number][]): void => {
    colCost.push(seeksSettlement ? borrows : hurdleOf(target) * borrows - settles);
    const entries = changes.filter(([node]) => node >= 0).map(([node, change]) => [node + 1, change]);
    for (const [row, value] of [[GOAL_ROW, seeksSettlement ? settles : -borrows], ...entries]) {
      if (value === 0) continue;
      matrix.indices.push(row);
      matrix.values.push(value);
    }
    matrix.starts.push(matrix.indices.length);
  };
  network.amount.forEach((minor, invoice) => {
    const [amount, debtor, creditor] = [
      minor / unit,
      nodeOf[network.debtor[invoice]],
      nodeOf[network.creditor[invoice]],
    ];
    addColumn(amount, debtor === ONLY_PAYS ? amount : 0, [
      [debtor, -amount],
      [creditor, amount],
    ]);
  });
  for (const node of companyOf.keys()) addColumn(0, 1, [[node, 1]]);

  const [numCols, numRows] = [colCost.length, 1 + companyOf.length];
  const rowLower = new Float64Array(numRows);
  rowLower[GOAL_ROW] = (seeksSettlement ? target.atLeast : -target.atMost) / unit;
  companyOf.forEach((company, node) => {
    rowLower[node + 1] -= (cash?.[company] ?? 0) / unit;
  });
  const byCompany = (minor: (company: number) => number): number[] =>
    Array.from(companyOf, (company) => minor(company) / unit);
  const model: ModelData = {
    numCols,
    numRows,
    colCost,
    colLower: new Float64Array(numCols),
    colUpper: [...Array.from(selected, () => 1), ...byCompany((company) => limits?.[company] ?? Infinity)],
    rowLower,
    rowUpper: new Float64Array(numRows).fill(Infinity),
    matrix: { format: "csc", numRows, numCols, ...matrix },
    integrality: new Int32Array(numCols).fill(1, 0, selected.length),
  };
  return {
    model,
    unit,
    start: Float64Array.from([...selected, ...byCompany((company) => loanFor(position[company]))]),
  };
}
