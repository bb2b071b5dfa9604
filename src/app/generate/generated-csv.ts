import { DEFAULT_CURRENCY } from "../../domain/currency.js";
import { addDays } from "../../domain/dates.js";
import { formatAmount } from "../../domain/money.js";
import type { Progress } from "../../domain/progress.js";
import { Random } from "../../solver/random.js";
import { generateNetwork, type NetworkRecipe } from "./generate-network.js";
import { type DatedTrade, lastingTrade, MONTH_DAYS, TERM_DAYS } from "./lasting-trade.js";

export interface CsvRecipe extends NetworkRecipe {
  /** An ISO date. With it, invoices are issued over the 30 days from then and fall due 30, 60 or 90 days later. */
  readonly datesFrom?: string;
  /** Issues them over this many days instead, in lasting relationships. */
  readonly days?: number;
}

const ROWS_PER_CHUNK = 4096;

/** A generated network as CSV, in chunks. Invoice numbers hold the seed, so two seeds can go into one ledger. */
export function* generatedCsv(recipe: CsvRecipe, progress?: Progress): Generator<string> {
  const { datesFrom, days, seed, invoices } = recipe;
  const length = (days ?? MONTH_DAYS) + Math.max(...TERM_DAYS);
  const dates = datesFrom ? Array.from({ length }, (_, day) => addDays(datesFrom, day)) : null;
  let chunk = `id,debtor,creditor,amount${dates ? ",issue_date,due_date" : ""}\n`;
  let number = 0;
  for (const { debtor, creditor, amount, issueDay, dueDay } of days ? lastingTrade(recipe, days) : oneMonth(recipe)) {
    const decimal = formatAmount(BigInt(amount), DEFAULT_CURRENCY);
    const dated = dates ? `,${dates[issueDay]},${dates[dueDay]}` : "";
    chunk += `S${seed}-${++number},C${debtor + 1},C${creditor + 1},${decimal}${dated}\n`;
    if (number % ROWS_PER_CHUNK === 0) {
      progress?.("Writing invoices", number, invoices);
      yield chunk;
      chunk = "";
    }
  }
  yield chunk;
}

function* oneMonth(recipe: NetworkRecipe): Generator<DatedTrade> {
  const { debtor, creditor, amount } = generateNetwork(recipe);
  const random = new Random(recipe.seed + 1);
  for (let invoice = 0; invoice < amount.length; invoice++) {
    const issueDay = random.below(MONTH_DAYS);
    const dueDay = issueDay + TERM_DAYS[random.below(TERM_DAYS.length)];
    yield { debtor: debtor[invoice], creditor: creditor[invoice], amount: amount[invoice], issueDay, dueDay };
  }
}
