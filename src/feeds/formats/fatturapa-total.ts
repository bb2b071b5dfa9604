import { currencyExponent } from "../../domain/currency.js";
import { SetoffError } from "../../domain/errors.js";
import { displayAmount } from "../../domain/money.js";
import type { XmlElement } from "../xml/element.js";
import { amountOf, requiredAmount, sumAt } from "../xml/values.js";

export const GENERAL_DATA = "DatiGenerali/DatiGeneraliDocumento";
const ENASARCO_WITHHOLDING = "RT04";
const SUMMARIES = "DatiBeniServizi/DatiRiepilogo";

/** What a body's tax summaries say the buyer pays, with the document's own sign. */
export interface ComputedTotal {
  readonly amount: bigint;
  /** How far rounding alone can take it from another figure: one minor unit a summary. */
  readonly tolerance: bigint;
  /** Set when more is withheld or discounted than is invoiced. */
  readonly overdrawn: boolean;
  /** About `ImportoTotaleDocumento`, which is only ever compared with, never computed from. */
  readonly warnings: readonly string[];
}

export function magnitude(amount: bigint): bigint {
  return amount < 0n ? -amount : amount;
}

/** Null when the body has no summaries. Stamp duty and pension contributions are already in them. */
export function computeTotal(body: XmlElement, currency: string): ComputedTotal | null {
  const summed = sumSummaries(body, currency);
  if (summed === null) return null;
  const general = body.required(GENERAL_DATA);
  const { gross, splitTax, tolerance } = summed;
  // Work on magnitudes: a negative document prints its withholding and discounts with either sign.
  const sign = gross < 0n ? -1n : 1n;
  const withheld = magnitude(sumAt(general, "DatiRitenuta/ImportoRitenuta", currency) ?? 0n);
  const deducted = withheld + sign * splitTax;
  const printed = amountOf(general.first("ImportoTotaleDocumento"), currency);
  const agreesWithPrinted = (total: bigint): boolean =>
    printed === null ||
    [0n, withheld, sign * splitTax, deducted].some((less) => magnitude(total - less - magnitude(printed)) <= tolerance);

  const rounding = sign * (amountOf(general.first("Arrotondamento"), currency) ?? 0n);
  const plain = sign * gross + rounding;
  const discounted = applyDiscounts(sign * gross, general, currency) + rounding;
  // Some writers have already taken the discount off the summaries, and some leave the summaries' own rounding out
  // of them. The printed total shows which.
  const readings = [discounted, plain, discounted + sign * summaryRounding(body, currency)];
  const agreed = readings.find(agreesWithPrinted);
  const total = agreed ?? discounted;
  const warnings: string[] = [];
  if (agreed === undefined && printed !== null) {
    const [stated, summed] = [printed, sign * total].map((amount) => displayAmount(amount, currency));
    warnings.push(`the document's total is ${stated} but its summaries come to ${summed}`);
  } else if (total === plain && plain !== discounted) {
    warnings.push("its total shows that the document's discount is already in the summaries, so it is not taken again");
  }
  return { amount: sign * (total - deducted), tolerance, overdrawn: total < deducted, warnings };
}

/** An agent's pension contribution that only the lines show. Null if there is none, or it is off the total already. */
export function enasarcoShare(body: XmlElement, currency: string): bigint | null {
  if (body.all(`${GENERAL_DATA}/DatiRitenuta/TipoRitenuta`).some((type) => type.text() === ENASARCO_WITHHOLDING))
    return null;
  const notes = body
    .all("DatiBeniServizi/DettaglioLinee")
    .filter((line) => !line.text("PrezzoTotale")?.startsWith("-"))
    .flatMap((line) => line.all("AltriDatiGestionali"))
    .filter(
      (note) =>
        note.text("TipoDato")?.toUpperCase() === "CASSA-PREV" &&
        /enasarco|TC07/i.test(note.text("RiferimentoTesto") ?? ""),
    );
  if (notes.length === 0) return null;
  return notes.reduce((sum, note) => sum + magnitude(scaled(note.first("RiferimentoNumero"), currency)), 0n);
}

function sumSummaries(
  body: XmlElement,
  currency: string,
): { gross: bigint; splitTax: bigint; tolerance: bigint } | null {
  const simplified = sumAt(body, "DatiBeniServizi/Importo", currency);
  if (simplified !== null) return { gross: simplified, splitTax: 0n, tolerance: 1n };
  const summaries = body.all(SUMMARIES);
  let [gross, splitTax] = [0n, 0n];
  for (const summary of summaries) {
    const tax = requiredAmount(summary, "Imposta", currency);
    gross += requiredAmount(summary, "ImponibileImporto", currency) + tax;
    if (summary.text("EsigibilitaIVA")?.toUpperCase() === "S") splitTax += tax;
  }
  return summaries.length === 0 ? null : { gross, splitTax, tolerance: BigInt(summaries.length) };
}

function summaryRounding(body: XmlElement, currency: string): bigint {
  return body.all(`${SUMMARIES}/Arrotondamento`).reduce((sum, element) => sum + scaled(element, currency), 0n);
}

/** Each discount or surcharge applies to what the one before it left. */
function applyDiscounts(gross: bigint, general: XmlElement, currency: string): bigint {
  let total = gross;
  for (const discount of general.all("ScontoMaggiorazione")) {
    const type = discount.requiredText("Tipo").toUpperCase();
    if (type !== "SC" && type !== "MG") throw new SetoffError(`ScontoMaggiorazione has the unknown Tipo ${type}`);
    const fixed = scaled(discount.first("Importo"), currency);
    const change = magnitude(fixed === 0n ? product(discount.first("Percentuale"), total, 100n) : fixed);
    total += type === "SC" ? -change : change;
  }
  return total;
}

/** An amount that the schema lets have eight decimals, rounded to the currency's. */
function scaled(element: XmlElement | undefined, currency: string): bigint {
  return product(element, 10n ** BigInt(currencyExponent(currency)), 1n);
}

/** The element's decimal × factor ÷ divisor, with halves rounded away from zero; 0 when it is missing. */
function product(element: XmlElement | undefined, factor: bigint, divisor: bigint): bigint {
  const text = element?.text() ?? "0";
  const [, whole, fraction = ""] = /^([+-]?\d+)(?:\.(\d*))?$/.exec(text) ?? [];
  if (whole === undefined) throw new SetoffError(`${element?.name}: ${JSON.stringify(text)} is not a number`);
  const numerator = BigInt(whole + fraction) * factor;
  const denominator = divisor * 10n ** BigInt(fraction.length);
  return (2n * numerator + (numerator < 0n ? -denominator : denominator)) / (2n * denominator);
}
