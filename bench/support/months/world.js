// Companies that trade and keep their own books, with none of the product's code. It knows what is truly owed, which no
// single list shows. Days count from the start, and amounts are cents.
import { sumOf } from "../nights/model.js";
import { Trade } from "../nights/trade.js";

/** The twelve months cross a year's end. */
const START = Date.UTC(2024, 6, 1);
const DAY = 86_400_000;
const BOOKING_DAYS_MAX = 20;
const CREDIT_DAYS_MAX = 90;
const NEVER = Infinity;

export const dateOf = (day) => new Date(START + day * DAY).toISOString().slice(0, 10);
export const firstDayOf = (month) => (Date.UTC(2024, 6 + month, 1) - START) / DAY;

/** How buyers write the seller's `INV-0042`. */
const SPELLINGS = [
  (number) => number,
  (number) => number.toLowerCase(),
  (number) => number.replace("-", " "),
  (number) => number.replace(/-0*/, ""),
];

/**
 * An item is an invoice or a credit note. `booked` has the day on which each side entered it, and so has each of its
 * `entries`, which lower it.
 */
export class World {
  items = [];
  #serials = new Map();
  #payments = 0;

  constructor(seed, companies, count) {
    this.trade = new Trade(seed, { companies, currencies: ["EUR", "EUR", "EUR", "USD"] });
    this.count = count;
  }

  /** What is truly owed. A credit note that names its invoice lowers it at once, whenever the books offset the two. */
  owed(item) {
    return item.amount - sumOf(item.entries, ({ amount }) => amount);
  }

  /** The debts that at least one side had booked by that day. */
  debts(day) {
    return this.items.filter(({ booked }) => Math.min(booked.seller, booked.buyer) <= day);
  }

  /** One side of a company's books on a day. */
  openItems(company, side, day) {
    return this.items.flatMap((item) => {
      if (item[side] !== company || item.booked[side] > day) return [];
      const entered = item.entries.filter(({ booked }) => booked[side] <= day);
      const amount = item.amount - sumOf(entered, (entry) => entry.amount);
      if (amount === 0) return [];
      const spell = side === "buyer" ? SPELLINGS[Number(company.slice(1)) % SPELLINGS.length] : String;
      return {
        number: spell(item.number),
        [side === "seller" ? "customer" : "supplier"]: side === "seller" ? item.buyer : item.seller,
        date: dateOf(item.booked[side]),
        currency: item.currency,
        amount: item.isCredit ? -amount : amount,
        corrects: item.corrects ? spell(item.corrects.number) : "",
      };
    });
  }

  /** A month's business. Gives the payments that the bank reports. */
  playMonth(month, invoiceCount) {
    const [first, last] = [firstDayOf(month), firstDayOf(month + 1) - 1];
    for (const { debtor, creditor, amount, currency } of this.trade.invoices(invoiceCount)) {
      this.#issue({ seller: creditor, buyer: debtor, amount, currency }, this.#dayBetween(first, last));
    }
    const known = this.items.filter(({ isCredit, booked }) => !isCredit && booked.buyer < last);
    const reported = [];
    for (const invoice of known) {
      const day = this.#dayBetween(Math.max(first, invoice.booked.buyer + 1), last);
      const chance = this.trade.next();
      if (chance < 0.35) reported.push(...this.#pay(invoice, day, first, last));
      else if (chance < 0.45 && day - invoice.booked.seller < CREDIT_DAYS_MAX) this.#credit(invoice, day);
      else this.#offset(invoice, day, last);
    }
    return reported;
  }

  /** Either side may book it only after its next list. */
  settle(item, amount, month) {
    const when = () => firstDayOf(month + this.trade.pick([0, 0, 1]));
    const booked = { seller: when(), buyer: when() };
    item.entries.push({ kind: "settlement", amount, booked });
    if (booked.seller !== booked.buyer) this.count("settlements that one side booked a month late");
  }

  #issue(terms, day) {
    const series = `${terms.seller} ${terms.isCredit}`;
    this.#serials.set(series, (this.#serials.get(series) ?? 0) + 1);
    const number = `${terms.isCredit ? "CN" : "INV"}-${String(this.#serials.get(series)).padStart(4, "0")}`;
    const booked = { seller: day, buyer: terms.corrects ? day : day + this.trade.below(BOOKING_DAYS_MAX) };
    if (dateOf(day).slice(0, 4) !== dateOf(booked.buyer).slice(0, 4)) this.count("booked in the next year");
    this.count(terms.isCredit ? "credit notes" : "invoices");
    this.items.push({ ...terms, number, booked, entries: [] });
    return this.items.at(-1);
  }

  #pay(invoice, day, first, last) {
    const owed = this.owed(invoice);
    if (owed === 0) return [];
    const amount = this.trade.next() < 0.3 ? owed : 1 + this.trade.below(owed);
    // Only the bank can tell of an invoice that is paid before its buyer has ever listed it.
    const isReported = this.trade.next() < 0.5 || (amount === owed && invoice.booked.buyer >= first);
    if (!isReported && isBehind(invoice, last)) return [];
    invoice.entries.push({ kind: "payment", amount, booked: { buyer: day, seller: day + this.trade.below(10) } });
    this.count(isReported ? "payments in the lists and from the bank" : "payments in the lists alone");
    if (!isReported) return [];
    const { number, seller, currency } = invoice;
    return [
      { invoice: number, creditor: seller, amount, currency, paid_on: dateOf(day), payment_id: ++this.#payments },
    ];
  }

  /** One that names no invoice, or whose invoice is paid, is a debt from seller to buyer. */
  #credit(invoice, day) {
    const { seller, buyer, currency } = invoice;
    const owed = this.owed(invoice);
    const isNamed = owed > 0 && this.trade.next() < 0.6;
    const amount = 1 + this.trade.below(isNamed ? owed : invoice.amount);
    const note = this.#issue({ seller, buyer, currency, amount, isCredit: true, corrects: isNamed && invoice }, day);
    if (!isNamed) return;
    const credit = { kind: "credit", amount, booked: { seller: NEVER, buyer: NEVER } };
    for (const item of [invoice, note]) item.entries.push(credit);
  }

  /** The books set a credit note against its invoice, and stop listing it. */
  #offset(invoice, day, last) {
    const credit = invoice.entries.find(({ kind, booked }) => kind === "credit" && booked.buyer === NEVER);
    if (!credit || isBehind(invoice, last)) return;
    credit.booked = { buyer: day, seller: day + this.trade.below(40) };
    this.count("credit notes offset");
  }

  #dayBetween(first, last) {
    return first + this.trade.below(last - first + 1);
  }
}

/**
 * A figure that falls beside an unbooked settlement cannot be told from its booking, as
 * docs/guides/member/open-items.md says.
 */
function isBehind({ entries }, day) {
  return entries.some(({ kind, booked }) => kind === "settlement" && booked.buyer > day);
}
