import { Configuration } from "../configuration.js";
import { integerProgram } from "../exact/integer-program.js";
import type { Target } from "../problem.js";
import type { TaskContext } from "../runtime.js";
import type { BestSoFar } from "./best-so-far.js";

/**
 * Above `proven` invoices, a full proof takes longer than the whole search of a network fifty times the size. So up to
 * `narrowed`, and without a time limit, HiGHS is only asked to bring the gap within `gapMax`.
 */
const SIZES = { proven: 200, narrowed: 400, gapMax: 0.0095 };
/** Without a time limit: the nodes of the search times the invoices, since a node costs about that much. */
const WORK_MAX = 300_000;
/** The last hundredth of a percent is a subset-sum search that can take for ever, so it gets few nodes. */
const NEGLIGIBLE_GAP = 1e-4;
const NODES_FOR_NEGLIGIBLE_GAP = 500;
/** Of the time left, under a time limit. */
const TIME_SHARE = 0.8;
/** In the model's units: what is taken off HiGHS's bound for its rounding. */
const BOUND_MARGIN = 1e-5;

export function isWorthBranching({ problem, gap, objective }: BestSoFar, hasTimeLimit: boolean): boolean {
  const invoices = problem.network.amount.length;
  // Where the search found nothing at all, only exact balances would do, and HiGHS does not find those either.
  return invoices <= (hasTimeLimit || (gap > SIZES.gapMax && objective > 0) ? SIZES.narrowed : SIZES.proven);
}

/** Hands a small network to HiGHS, from the best answer so far, for a better one and for a proof. */
export async function branchAndCut(found: BestSoFar, context: TaskContext): Promise<void> {
  const { problem } = found;
  const reachesGoal = await search(found, problem.target, context);
  // Limits put the inclusion out of reach, so the most that can be settled is what is left to find.
  if (!reachesGoal) await search(found, { kind: "financing", atMost: Infinity }, context);
}

async function search(found: BestSoFar, target: Target, context: TaskContext): Promise<boolean> {
  const highs = await context.loadHighs();
  const seconds = TIME_SHARE * context.secondsLeft();
  if (seconds <= 0) return true;
  const incumbent = new Configuration({ ...found.problem, target }, found.best.selected);
  const { model: data, start, unit } = integerProgram(incumbent);
  highs.withModel(data, (model) => {
    const seeksProof = Number.isFinite(seconds) || incumbent.selected.length <= SIZES.proven;
    model.options.set({ output_flag: false, mip_rel_gap: seeksProof ? 0 : SIZES.gapMax });
    if (Number.isFinite(seconds)) model.options.set("time_limit", seconds);
    else model.options.set("mip_max_nodes", Math.ceil(WORK_MAX / incumbent.selected.length));
    if (incumbent.meetsTarget()) model.setSolution({ colValue: start });
    const { modelStatus } = model.run({
      [highs.constants.callbackType.mipInterrupt]: (event): undefined => {
        const { mip_gap: gap = 1, mip_node_count: nodes = 0n } = event.data;
        if (context.secondsLeft() <= 0 || (gap <= NEGLIGIBLE_GAP && nodes > NODES_FOR_NEGLIGIBLE_GAP))
          event.interrupt();
      },
    });
    if (modelStatus === highs.constants.modelStatus.infeasible) return;
    // HiGHS computes in floating point, so its answer is only a suggestion until it has been recounted.
    const { colValue } = model.getSolution();
    found.offer(
      new Configuration(
        found.problem,
        incumbent.selected.map((_, invoice) => +(colValue[invoice] > 0.5)),
      ),
    );
    const bound = Math.ceil((Number(model.info.get("mip_dual_bound")) - BOUND_MARGIN) * unit);
    if (target !== found.problem.target || !Number.isFinite(bound)) return;
    found.offerSearchedBound(Math.max(0, target.kind === "settlement" ? bound : -bound));
  });
  return found.best.meetsTarget();
}
