// What open-items lists say of a debt, beside the payments, credits and settlements that the ledger knows itself.

/** What one open-items list says of a debt. */
export interface ListedBalance {
  readonly open: number;
  readonly asOf: string;
  /** What had been settled of the debt when the list was read. */
  readonly settledThen: number;
}

/** One company's latest figure for a debt. */
export interface LatestListedBalance extends ListedBalance {
  readonly reporter: string;
  /** Its figures before that, the oldest first. */
  readonly earlier: readonly ListedBalance[];
}

/** A payment, or what a credit note takes off. */
export interface Reduction {
  readonly amount: number;
  readonly date: string | null;
  /** The lists that speak of the credit note itself. */
  readonly listed?: readonly LatestListedBalance[];
}

/** The most that can be open by one company's lists. */
export function ceilingOf(listed: LatestListedBalance, settled: number, reductions: readonly Reduction[]): number {
  // A list allows for what happened up to its day, except for a credit note that it still shows as an item of its own.
  const notAllowedFor = reductions.map((reduction) =>
    isAfter(reduction, listed.asOf)
      ? reduction.amount
      : Math.min(reduction.amount, shownBy(listed.reporter, reduction.listed)),
  );
  const owed = owedBeforeSettling([...listed.earlier, listed], reductions);
  return Math.max(0, owed - settled - notAllowedFor.reduce((sum, amount) => sum + amount, 0));
}

/** The company's lists as they stood before that day, if it had any. */
export function listedBefore(listed: LatestListedBalance, day: string): LatestListedBalance | null {
  const earlier = [...listed.earlier, listed].filter(({ asOf }) => asOf < day);
  const latest = earlier.pop();
  return latest ? { ...latest, reporter: listed.reporter, earlier } : null;
}

export function shownBy(reporter: string, lists: readonly LatestListedBalance[] = []): number {
  return lists.find((listed) => listed.reporter === reporter)?.open ?? 0;
}

export function totalOf(items: readonly { readonly amount: number }[]): number {
  return items.reduce((sum, { amount }) => sum + amount, 0);
}

/**
 * The last figure, with the settlements that it has booked added back. A list does not say whether it has booked one,
 * so the sum may grow only as far as the figure itself does: else a late booking would undo what an earlier list paid.
 */
function owedBeforeSettling(figures: readonly ListedBalance[], reductions: readonly Reduction[]): number {
  let owed = figures[0].open + figures[0].settledThen;
  for (let index = 1; index < figures.length; index++) {
    const [last, { open, asOf, settledThen }] = [figures[index - 1], figures[index]];
    const between = totalOf(reductions.filter((one) => !one.listed && isAfter(one, last.asOf) && !isAfter(one, asOf)));
    owed = Math.min(open + settledThen, owed + Math.max(open - last.open, -between));
  }
  return owed;
}

function isAfter({ date }: Reduction, day: string): boolean {
  return date !== null && date > day;
}
