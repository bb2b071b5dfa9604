import type { Configuration } from "../configuration.js";
import { budgetOf, hasSettledEnough } from "../moves/guards.js";
import { Incumbent } from "../moves/incumbent.js";
import { InvoiceDraw, NO_INVOICE } from "../moves/invoice-draw.js";
import { hurdleOf } from "../problem.js";
import { scheduleFor } from "./cooling.js";
import { amplification, type StageContext } from "./stage.js";

const STOP_CHECK_ITERATIONS = 4096;

/**
 * Section 3.2: removes an invoice when past the goal and adds one when short of it, by the Metropolis rule on α. The
 * walk crosses the goal all the time, so it ends at the best point that met it.
 */
export function anneal(configuration: Configuration, { settings, random, shouldStop }: StageContext): void {
  const { iterations, temperatureAt } = scheduleFor(configuration.selected.length, settings);
  const incumbent = new Incumbent(configuration);
  const draw = new InvoiceDraw(configuration, random);
  const drawOpen = (): number => (settings.annealingChoice === "frontier" ? draw.frontier() : draw.open());
  // A hurdle draws no line to cross, so the walk stays around the financing that it starts with.
  const budget = hurdleOf(configuration.problem.target) > 0 ? configuration.financing : budgetOf(configuration);
  for (let iteration = 0; iteration < iterations; iteration++) {
    if (iteration % STOP_CHECK_ITERATIONS === 0 && shouldStop()) break;
    const isPastGoal = hasSettledEnough(configuration) || configuration.financing > budget;
    const invoice = isPastGoal ? draw.settled() : drawOpen();
    if (invoice === NO_INVOICE || !configuration.allowsFlip(invoice)) continue;
    const change = amplificationChange(configuration, invoice);
    if (change < 0 && random.next() >= Math.exp(change / temperatureAt(iteration))) continue;
    incumbent.flip(invoice);
    draw.flipped(invoice);
  }
  incumbent.restore();
}

function amplificationChange(configuration: Configuration, invoice: number): number {
  const { settlement, financing } = configuration;
  const after = amplification(
    settlement + configuration.settlementChange(invoice),
    financing + configuration.financingChange(invoice),
  );
  return after - amplification(settlement, financing);
}
