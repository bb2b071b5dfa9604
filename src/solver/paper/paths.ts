import { PATH_INVOICES_MAX } from "../../domain/paper-settings.js";
import type { Configuration } from "../configuration.js";
import { flipAll, hasSettledEnough, isAffordable } from "../moves/guards.js";
import { indexLinks, type LinkLists, type PathLinks } from "./path-links.js";
import type { StageContext } from "./stage.js";

const NO_LINK = -1;
const STOP_CHECK_COMPANIES = 256;

/** Section 2.2: from each company in random order, settles one path of close amounts, chained from the graph's links. */
export function settlePaths(configuration: Configuration, context: StageContext): void {
  const companies = new Int32Array(configuration.network.companyCount).map((_, company) => company);
  context.random.shuffle(companies);
  const builder = new PathBuilder(configuration, context);
  for (let turn = 0; turn < companies.length && !hasSettledEnough(configuration); turn++) {
    if (turn % STOP_CHECK_COMPANIES === 0 && context.shouldStop()) return;
    const path = builder.settleThrough(companies[turn]);
    if (path.length < context.settings.pathMinLength || !isAffordable(configuration, path)) {
      flipAll(configuration, path);
    }
  }
}

/** Settles a path as it grows, which both marks its invoices and keeps the hypothetical net positions. */
class PathBuilder {
  private readonly index: PathLinks;
  private path: number[] = [];
  private settlementBefore = 0;
  private financingBefore = 0;

  constructor(
    private readonly configuration: Configuration,
    private readonly context: StageContext,
  ) {
    this.index = indexLinks(configuration.network, context.candidates.paths);
  }

  settleThrough(company: number): number[] {
    const { incoming, outgoing } = this.context.candidates.paths;
    const { selected, settlement, financing } = this.configuration;
    const first = cheapest(this.index.through, company, (link) =>
      selected[incoming[link]] || selected[outgoing[link]] ? Number.POSITIVE_INFINITY : this.distance(link),
    );
    if (first === NO_LINK) return [];
    this.settlementBefore = settlement;
    this.financingBefore = financing;
    this.path = [incoming[first], outgoing[first]];
    flipAll(this.configuration, this.path);
    this.extend(outgoing[first], this.index.after, outgoing);
    this.extend(incoming[first], this.index.before, incoming);
    return this.path;
  }

  private extend(from: number, ways: LinkLists, farEnd: Int32Array): void {
    const costOf = (link: number): number => {
      if (this.configuration.selected[farEnd[link]]) return Number.POSITIVE_INFINITY;
      return this.context.settings.pathNetPositions ? this.financingShare(farEnd[link]) : this.distance(link);
    };
    for (let last = from; this.path.length < PATH_INVOICES_MAX; ) {
      const link = cheapest(ways, last, costOf);
      if (link === NO_LINK) return;
      last = farEnd[link];
      this.configuration.flip(last);
      this.path.push(last);
    }
  }

  private distance(link: number): number {
    const { incoming, outgoing } = this.context.candidates.paths;
    const { amount } = this.configuration.network;
    const [received, paid] = [amount[incoming[link]], amount[outgoing[link]]];
    const difference = Math.abs(received - paid);
    return this.context.settings.pathCriterion === "ratio" ? difference / Math.max(received, paid) : difference;
  }

  /** The share of the invoice that needs financing; infinite when it would lower the path's own amplification. */
  private financingShare(invoice: number): number {
    const { configuration } = this;
    const share = configuration.financingChange(invoice) / configuration.network.amount[invoice];
    const ofPath =
      (configuration.financing - this.financingBefore) / (configuration.settlement - this.settlementBefore);
    return share <= Math.max(0, ofPath) ? share : Number.POSITIVE_INFINITY;
  }
}

function cheapest({ start, links }: LinkLists, list: number, costOf: (link: number) => number): number {
  let best = NO_LINK;
  let bestCost = Number.POSITIVE_INFINITY;
  for (let place = start[list]; place < start[list + 1]; place++) {
    const cost = costOf(links[place]);
    if (cost < bestCost) {
      best = links[place];
      bestCost = cost;
    }
  }
  return best;
}
