/** Arcs as given: arc `i` may carry up to `capacity[i]` at `cost[i]` a unit, and starts with `flow[i]`. */
export interface Arcs {
  readonly nodeCount: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly capacity: Float64Array;
  readonly flow: Float64Array;
  readonly cost: Int8Array;
}

const UNREACHED = 2 ** 30;

/**
 * Primal-dual min-cost flow: `reprice` makes the cheapest paths free, `push` fills them with Dinic's blocking flows.
 * Costs here are -1 or 0, so there are few distinct path costs and each takes one round of the two.
 */
export class ResidualGraph {
  readonly potential: Int32Array;
  /** What each node still wants to receive. */
  readonly demand: Float64Array;
  private readonly start: Int32Array;
  private readonly head: Int32Array;
  private readonly twin: Int32Array;
  private readonly room: Float64Array;
  private readonly cost: Int8Array;
  private readonly slotOfArc: Int32Array;
  private readonly level: Int32Array;
  private readonly nextSlot: Int32Array;
  private readonly stack: Int32Array;

  /** The starting flow must leave no residual arc of negative cost. */
  constructor({ nodeCount, from, to, capacity, flow, cost }: Arcs) {
    this.potential = new Int32Array(nodeCount);
    this.demand = new Float64Array(nodeCount);
    this.level = new Int32Array(nodeCount);
    this.stack = new Int32Array(nodeCount);
    this.start = new Int32Array(nodeCount + 1);
    this.head = new Int32Array(2 * from.length);
    this.twin = new Int32Array(2 * from.length);
    this.room = new Float64Array(2 * from.length);
    this.cost = new Int8Array(2 * from.length);
    this.slotOfArc = new Int32Array(from.length);
    for (let arc = 0; arc < from.length; arc++) {
      this.start[from[arc] + 1]++;
      this.start[to[arc] + 1]++;
    }
    for (let node = 0; node < nodeCount; node++) this.start[node + 1] += this.start[node];
    this.nextSlot = this.start.slice();
    for (let arc = 0; arc < from.length; arc++) {
      const forward = this.nextSlot[from[arc]]++;
      const backward = this.nextSlot[to[arc]]++;
      this.slotOfArc[arc] = forward;
      this.place(forward, backward, to[arc], capacity[arc] - flow[arc], cost[arc]);
      this.place(backward, forward, from[arc], flow[arc], -cost[arc]);
    }
  }

  flowOn(arc: number): number {
    return this.room[this.twin[this.slotOfArc[arc]]];
  }

  /** Takes the arc out of the graph and gives the flow it had. */
  remove(arc: number): number {
    const flow = this.flowOn(arc);
    this.room[this.slotOfArc[arc]] = 0;
    this.room[this.twin[this.slotOfArc[arc]]] = 0;
    return flow;
  }

  /** Raises potentials until the nearest demand is reached at no reduced cost. False when none can be reached. */
  reprice(source: number): boolean {
    const { start, head, room, cost, potential, level: distance } = this;
    distance.fill(UNREACHED);
    distance[source] = 0;
    const buckets: number[][] = [[source]];
    let nearest = 0;
    search: for (; nearest < buckets.length; nearest++) {
      for (const node of buckets[nearest] ?? []) {
        if (distance[node] !== nearest) continue;
        if (this.demand[node] > 0) break search;
        for (let slot = start[node]; slot < start[node + 1]; slot++) {
          const reached = nearest + cost[slot] + potential[node] - potential[head[slot]];
          if (room[slot] === 0 || reached >= distance[head[slot]]) continue;
          distance[head[slot]] = reached;
          buckets[reached] ??= [];
          buckets[reached].push(head[slot]);
        }
      }
    }
    if (nearest === buckets.length) return false;
    for (let node = 0; node < potential.length; node++) potential[node] += Math.min(distance[node], nearest);
    return true;
  }

  /** Serves as much demand as paths of no reduced cost allow, and gives how much that was. */
  push(source: number): number {
    let pushed = 0;
    while (this.layer(source)) pushed += this.fillLayers(source);
    return pushed;
  }

  private place(slot: number, twin: number, head: number, room: number, cost: number): void {
    this.twin[slot] = twin;
    this.head[slot] = head;
    this.room[slot] = room;
    this.cost[slot] = cost;
  }

  private layer(source: number): boolean {
    const { start, head, room, cost, potential, level, stack: queue } = this;
    level.fill(UNREACHED);
    level[source] = 0;
    queue[0] = source;
    let found = false;
    for (let read = 0, write = 1; read < write; read++) {
      const node = queue[read];
      if (this.demand[node] > 0) {
        found = true;
        continue;
      }
      for (let slot = start[node]; slot < start[node + 1]; slot++) {
        const next = head[slot];
        if (room[slot] === 0 || level[next] !== UNREACHED || cost[slot] + potential[node] !== potential[next]) continue;
        level[next] = level[node] + 1;
        queue[write++] = next;
      }
    }
    return found;
  }

  private fillLayers(source: number): number {
    const { start, head, room, cost, potential, level, nextSlot, stack: path } = this;
    nextSlot.set(start);
    let pushed = 0;
    let depth = 0;
    for (let node = source; ; node = depth === 0 ? source : head[path[depth - 1]]) {
      if (this.demand[node] > 0) {
        pushed += this.augment(node, depth);
        depth = 0;
        continue;
      }
      let slot = nextSlot[node];
      for (; slot < start[node + 1]; slot++) {
        const next = head[slot];
        if (room[slot] > 0 && level[next] === level[node] + 1 && cost[slot] + potential[node] === potential[next])
          break;
      }
      nextSlot[node] = slot;
      if (slot < start[node + 1]) path[depth++] = slot;
      else if (depth-- === 0) return pushed;
      else level[node] = UNREACHED;
    }
  }

  private augment(sink: number, depth: number): number {
    const { room, twin, stack: path } = this;
    let amount = this.demand[sink];
    for (let step = 0; step < depth; step++) amount = Math.min(amount, room[path[step]]);
    for (let step = 0; step < depth; step++) {
      room[path[step]] -= amount;
      room[twin[path[step]]] += amount;
    }
    this.demand[sink] -= amount;
    return amount;
  }
}
