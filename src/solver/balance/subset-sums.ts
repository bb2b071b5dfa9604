const NO_SUBSET = -1;
/** A subset is a mask of bits in one small whole number. */
export const SUBSET_ITEMS_MAX = 30;
/** Round amounts can give one sum in millions of ways, and a few are choice enough. */
const MATCHES_MAX = 128;

/** Finds the subsets of some signed amounts that have a given sum: each sum of one part is looked up among the other's. */
export class SubsetSums {
  private readonly tabled: Float64Array;
  private readonly rest: Float64Array;
  /** A hash table of the tabled sums: each slot's first subset, and each subset's next in its slot. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;

  /** A larger `tabledCount` takes longer to build, and answers sooner. */
  constructor(
    amounts: readonly number[],
    private readonly tabledCount: number,
  ) {
    this.tabled = everySum(amounts.slice(0, tabledCount));
    this.rest = everySum(amounts.slice(tabledCount));
    this.first = new Int32Array(2 * this.tabled.length).fill(NO_SUBSET);
    this.next = new Int32Array(this.tabled.length);
    for (let subset = 0; subset < this.tabled.length; subset++) {
      const slot = this.slotOf(this.tabled[subset]);
      this.next[subset] = this.first[slot];
      this.first[slot] = subset;
    }
  }

  /** The work of one call of `matches`. */
  get lookUps(): number {
    return this.rest.length;
  }

  matches(sum: number): number[] {
    const { tabled, rest, first, next } = this;
    const subsets: number[] = [];
    for (let high = 0; high < rest.length; high++) {
      const wanted = sum - rest[high];
      for (let low = first[this.slotOf(wanted)]; low !== NO_SUBSET; low = next[low]) {
        if (tabled[low] === wanted && subsets.push((high << this.tabledCount) | low) === MATCHES_MAX) return subsets;
      }
    }
    return subsets;
  }

  private slotOf(sum: number): number {
    return (Math.imul(sum | 0, 0x9e3779b1) >>> 8) & (this.first.length - 1);
  }
}

function everySum(amounts: readonly number[]): Float64Array {
  const sums = new Float64Array(2 ** amounts.length);
  amounts.forEach((amount, item) => {
    for (let subset = 0, count = 1 << item; subset < count; subset++) sums[count + subset] = sums[subset] + amount;
  });
  return sums;
}
