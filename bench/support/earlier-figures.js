// What release f3c8fc7 reached by default, in percent of all debt. A change may lose a thousandth of each at most.
const FINANCING = {
  "trade-333 at 0.25": 7.1877,
  "trade-333 at 0.35": 11.801,
  "trade-3325 at 0.25": 6.1261,
  "trade-3325 at 0.35": 11.1263,
  "trade-16680 at 0.25": 4.3548,
  "trade-16680 at 0.35": 9.2557,
  "trade-145540 at 0.25": 4.2,
  "trade-145540 at 0.35": 9.1095,
  "trade-145540 at 0.50": 20.7861,
  "sarafu-payments at 0.70": 3.4467,
  "sarafu-payments at 0.85": 8.3492,
  "sarafu-netted at 0.80": 3.2937,
};
const SETTLEMENT = {
  "trade-3325 with limits payables:0.05": 13.5274,
  "trade-16680 with limits payables:0.05": 15.8137,
  "trade-16680 with limits receivables:0.1": 16.0324,
  "trade-145540 with limits payables:0.05": 17.1223,
  "trade-3325 with budget 0.100%": 6.8286,
  "trade-16680 with budget 0.100%": 8.7458,
  "trade-16680 with budget 0.025%": 6.7098,
  "trade-145540 with budget 0.100%": 9.1029,
  "sarafu-netted with budget 0.180%": 62.7229,
};
const LOSS_MAX = 0.001;

/** Holds a row of either table against that release. A row that it was never measured on is skipped. */
export function holdAgainstEarlier(scorecard, name, { share, inclusion }) {
  if (name in FINANCING) {
    scorecard.atMost(`${name}, financing over the earlier release's`, (100 * share) / FINANCING[name], 1 + LOSS_MAX);
  } else if (name in SETTLEMENT) {
    scorecard.atLeast(
      `${name}, settlement over the earlier release's`,
      (100 * inclusion) / SETTLEMENT[name],
      1 - LOSS_MAX,
    );
  } else scorecard.skip(`${name} against the earlier release`, "it has no figure for this row");
}
