import { optionName } from "../../../domain/option-name.js";
import type { DraftLayout } from "./draft-layout.js";
import type { FieldMatch } from "./fields.js";
import { isAmountField } from "./header-meaning.js";
import { CENT } from "./sample.js";

const COMMON_TAX_RATES = [2.1, 4, 5, 5.5, 6, 7, 7.7, 8.1, 9, 10, 12, 13, 16, 19, 20, 21, 22, 23, 25];

/** Settles which columns give the amount, what is open of it, and its currency. */
export function chooseAmountColumns(draft: DraftLayout): void {
  signBySides(draft);
  separateLocalAmounts(draft);
  const lines = draft.best("line_amount");
  if (lines !== undefined && !draft.has("amount", "open", "net", "debit", "credit")) {
    draft.change(lines, { field: draft.has("tax") ? "net" : "amount" });
  }
  dropRunningBalances(draft);
  preferTotal(draft);
  const mapped = draft.claims.find((claim) => claim.isMapped && isAmountField(claim.field));
  if (mapped?.field === "net") draft.dismiss(draft.all("amount").filter(({ isMapped }) => !isMapped));
  const hasOpen = draft.has("open", "local_open");
  draft.dismiss(draft.choose("open", true).filter(({ list }) => list !== "open.balance" || hasOpen));
  draft.dismiss(draft.choose("amount", !draft.has("open")));
  for (const field of ["net", "tax", "paid", "withholding", "debit", "credit"] as const) {
    draft.dismiss(draft.choose(field, !hasOpen && (field === "paid" || !draft.has("amount"))));
  }
  for (const field of ["local_amount", "local_open", "line_amount"] as const) draft.dismiss(draft.choose(field, false));
  dropUnneeded(draft, hasOpen);
  if (hasOpen) checkPayable(draft);
  else checkMakeUp(draft);
}

/** Beside an amount that has no sign, the column in which it is booked gives one: 200.00 under `Credit` is a credit. */
function signBySides(draft: DraftLayout): void {
  const [lead, debit, credit] = [draft.best("open") ?? draft.best("amount"), draft.best("debit"), draft.best("credit")];
  if (!lead || !debit || !credit || draft.isPlain || draft.has("mark", "type")) return;
  const [amounts, debits, credits] = [lead, debit, credit].map((claim) => draft.cells(claim).numbers);
  const isOneSided = amounts.every((amount, row) => !amount || (amount > 0 && !debits[row] !== !credits[row]));
  if (
    !isOneSided ||
    !credits.some((value, row) => value && amounts[row]) ||
    [...debits, ...credits].some((value) => (value ?? 0) < 0)
  )
    return;
  draft.dismiss([debit]);
  draft.change(credit, { field: "mark", list: "credit" });
}

/** `Zahlbetrag` is what is to be paid in some systems, and what was paid in others. */
function checkPayable(draft: DraftLayout): void {
  const [open, amount] = [draft.best("open"), draft.best("amount")];
  if (open?.list !== "open.payable.weak" || open.isMapped || amount === undefined || draft.has("paid")) return;
  if (draft.cells(open).numbers.every((value, row) => value === draft.cells(amount).numbers[row])) return;
  const doubt = `${draft.name(open)} may be what is open or what is paid: say which with ${optionName("map")} open= or ${optionName("map")} paid=`;
  if (draft.namesBothParties) draft.warnings.push(`${doubt}; it was taken as open`);
  else draft.refuse(doubt);
}

/** An amount converted into the books' own currency is used only where there is no other. */
function separateLocalAmounts(draft: DraftLayout): void {
  const amounts = draft.claims.filter(({ field }) => isAmountField(field));
  const hasForeign = amounts.some(({ basis }) => basis === "document") && !draft.isPlain;
  const hasCurrency = draft.has("currency");
  const hasTwin = (claim: FieldMatch): boolean =>
    amounts.some(({ field, sign, rank }) => field === claim.field && sign === null && rank === claim.rank);
  const isLocal = (claim: FieldMatch): boolean => {
    if (claim.isMapped || claim.basis === "document") return false;
    return claim.basis !== undefined || hasForeign || (hasCurrency && claim.sign !== null && hasTwin(claim));
  };
  const local = amounts.filter(isLocal);
  const isLeading = ({ field }: FieldMatch): boolean => ["amount", "open", "net", "debit", "credit"].includes(field);
  const localCurrency = draft.best("local_currency");
  if (amounts.some((claim) => isLeading(claim) && !local.includes(claim))) {
    for (const claim of local) {
      if (claim.field === "amount" || claim.field === "open") {
        draft.change(claim, { field: `local_${claim.field}`, sign: null });
      } else if (claim.field === "paid" && !draft.has("open", "local_open")) draft.release([claim]);
      else draft.dismiss([claim]);
    }
  } else if (local.length > 0) draft.isConverted = hasCurrency;
  if (localCurrency !== undefined && !hasCurrency) draft.change(localCurrency, { field: "currency" });
  if (draft.isConverted && localCurrency !== undefined) return;
  draft.dismiss(draft.all("local_currency"));
}

/** A `Balance` that adds up the rows so far is not what is open of one. */
function dropRunningBalances(draft: DraftLayout): void {
  const numbers = (claim: FieldMatch | undefined): readonly (number | null)[] =>
    claim ? draft.cells(claim).numbers : [];
  for (const balance of draft.all("open").filter(({ list, isMapped }) => list === "open.balance" && !isMapped)) {
    const [amounts, debits, credits] = (["amount", "debit", "credit"] as const).map((at) => numbers(draft.best(at)));
    let [previous, steps, beyond] = [0, 0, 0];
    for (const [row, value] of numbers(balance).entries()) {
      const amount = amounts[row] ?? (debits[row] ?? 0) - (credits[row] ?? 0);
      if (value === null || amount === 0) continue;
      const follows = previous !== 0 && Math.abs(Math.abs(value - previous) - Math.abs(amount)) < CENT;
      if (follows && (Math.abs(value) > Math.abs(amount) + CENT || value * amount < 0)) steps++;
      else if (Math.abs(value) > Math.abs(amount) + CENT) beyond++;
      previous = value;
    }
    if (steps <= beyond) continue;
    draft.dismiss([balance]);
    if (!draft.has("open")) draft.warnings.push(`${draft.name(balance)} is a running balance, and was ignored`);
  }
}

/** Of `Amount` and `Total`, the total is the one that is the other plus tax. */
function preferTotal(draft: DraftLayout): void {
  const [one, other] = draft.all("amount");
  const tax = draft.best("tax");
  if (other === undefined || tax === undefined || one.rank !== other.rank) return;
  const [first, second, taxes] = [one, other, tax].map((claim) => draft.cells(claim).numbers);
  const addsUp = (sign: number): boolean =>
    first.every((value, row) => Math.abs(sign * ((second[row] ?? 0) - (value ?? 0)) - (taxes[row] ?? 0)) < CENT);
  if (addsUp(1)) draft.change(one, { field: "net" });
  else if (addsUp(-1)) draft.change(other, { field: "net" });
}

function dropUnneeded(draft: DraftLayout, hasOpen: boolean): void {
  const isEmpty = (claim: FieldMatch): boolean => !draft.cells(claim).numbers.some(Boolean);
  const [amount, tax] = [draft.best("amount"), draft.best("tax")];
  if (amount !== undefined) {
    const sides = draft.all("debit", "credit");
    if (hasOpen) draft.dismiss(sides);
    else draft.release(sides);
  }
  if (hasOpen) draft.dismiss(draft.all("withholding"));
  if ((hasOpen || draft.has("paid")) && !draft.options.asIssued) draft.dismiss(draft.all("payment_date", "paid_on"));
  const isBare = amount !== undefined && amount.list === "amount.bare" && !draft.has("net");
  if (isBare && !hasOpen && tax !== undefined && !isEmpty(tax) && !/tot|gesamt/i.test(draft.name(amount))) {
    const advice = `if it does not, use ${optionName("map")} net=${draft.name(amount)}`;
    draft.warnings.push(`${draft.name(amount)} was taken to include ${draft.name(tax)}; ${advice}`);
  }
  if (amount !== undefined && !draft.has("withholding")) draft.dismiss(draft.all("net", "tax"));
  if (!draft.has("local_open") && amount?.basis !== "document") draft.dismiss(draft.all("local_amount"));
  if (draft.has("open") && draft.best("open")?.basis !== "document") draft.dismiss(draft.all("local_open"));
  const dispensable = draft.all("local_amount");
  if (draft.has("open") && !draft.isPlain) dispensable.push(...draft.all("amount", "net", "tax", "paid"));
  else if (amount !== undefined) dispensable.push(...draft.all("net", "tax"));
  for (const claim of dispensable) draft.change(claim, { isDispensable: true });
}

/** With no open amount to go by, the parts of what is owed must be certain. */
function checkMakeUp(draft: DraftLayout): void {
  const [amount, net, tax, paid] = (["amount", "net", "tax", "paid"] as const).map((field) => draft.best(field));
  if (amount?.list === "mapped" && paid?.isMapped !== true && paid && draft.cells(paid).numbers.some(Boolean)) {
    const advice = `${optionName("map")} open=${draft.name(amount)} if it is, and ${optionName("map")} paid=${draft.name(paid)} if not`;
    draft.refuse(`${draft.name(paid)} may be taken off ${draft.name(amount)} already: add ${advice}`);
  }
  if (amount !== undefined || net === undefined || draft.has("debit", "credit")) return;
  if (tax === undefined) {
    const advice = `name the tax with ${optionName("map", "tax=HEADER")} or, if there is none, use ${optionName("map")} amount=${draft.name(net)}`;
    if (!net.isMapped) draft.refuse(`${draft.name(net)} is before tax: ${advice}`);
  } else if (!tax.isMapped && holdsRates(draft, net, tax)) {
    draft.refuseColumn(tax, "seems to hold tax rates, not amounts", "tax");
  }
}

function holdsRates(draft: DraftLayout, net: FieldMatch, tax: FieldMatch): boolean {
  const [nets, taxes] = [net, tax].map((claim) => draft.cells(claim).numbers);
  const isRate = (value: number): boolean => COMMON_TAX_RATES.some((rate) => Math.abs(rate - value) < 0.05);
  const taxed = taxes.flatMap((value, row) => (value ? [{ value, share: (100 * value) / (nets[row] || 1) }] : []));
  return taxed.every(({ value }) => isRate(value)) && taxed.some(({ share }) => !isRate(Math.abs(share)));
}
