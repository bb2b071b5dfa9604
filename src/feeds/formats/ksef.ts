import { vatId } from "../../domain/company-id.js";
import type { Document } from "../../domain/document.js";
import { SetoffError } from "../../domain/errors.js";
import { displayAmount } from "../../domain/money.js";
import type { InvoiceOptions } from "../../domain/read-options.js";
import type { XmlElement } from "../xml/element.js";
import { amountOf, currencyAt, firstDueDate, parseDate, requiredAmount, requiredDate, sumAt } from "../xml/values.js";
import { assignmentWarnings, factored } from "./assignment.js";
import { type Collection, collectedVerdict } from "./collected.js";
import { foreignTaxId } from "./declared-id.js";
import type { XmlFormat } from "./format.js";
import {
  type DebtObjection,
  held,
  heldForAmount,
  invoiceDocument,
  noDebt,
  type PrintedParty,
} from "./invoice-document.js";

const VERSIONS = ["2", "3"];
/** Ordinary, simplified, final after advances, and the corrections of those, which print the difference. */
const DEBT_TYPES = ["VAT", "UPR", "ROZ", "KOR", "KOR_ROZ"];
/** By the role of a third party (`Podmiot3`). */
const THIRD_PARTIES = new Map<string | null, DebtObjection>([
  ["1", factored("it names a factor")],
  ["4", held("it has several buyers, who each owe a share")],
  ["6", held("it names another company that pays in the buyer's place")],
]);
const COLLECTIONS = new Map<string | null, Collection>([
  ["1", "cash"],
  ["2", "card"],
]);
/** The law exempts a set-off between two companies from split payment, but not netting among several. */
const SPLIT_PAYMENT = held("it must be paid by split payment (P_18A), with its VAT to the seller's VAT account");

/** Poland's structured invoice, FA(2) and FA(3). */
export const KSEF: XmlFormat = {
  roots: ["Faktura"],
  skipped: ["FaWiersz", "Zamowienie", "Zalacznik"],
  read(root: XmlElement, source: string, options: InvoiceOptions): Document[] {
    const form = root.requiredText("Naglowek/KodFormularza");
    const version = root.requiredText("Naglowek/WariantFormularza");
    if (form !== "FA" || !VERSIONS.includes(version)) {
      throw new SetoffError(`it is KSeF's ${form}(${version}), and only FA(2) and FA(3) are read`, {
        code: "invalid_document",
      });
    }
    const body = root.required("Fa");
    const currency = currencyAt(body, "KodWaluty");
    const notes = [
      ...body.all("DodatkowyOpis/Klucz"),
      ...body.all("DodatkowyOpis/Wartosc"),
      ...root.all("Stopka/Informacje/StopkaFaktury"),
    ];
    const warnings = assignmentWarnings([], [], notes);
    const { amount, verdict } = amountLeft(body, currency, warnings);
    const collection = COLLECTIONS.get(body.text("Platnosc/FormaPlatnosci"));
    return [
      invoiceDocument(source, null, {
        number: body.requiredText("P_2"),
        issueDate: requiredDate(body, "P_1"),
        dueDate: firstDueDate(
          body.all("Platnosc/TerminPlatnosci/Termin").map((date) => date.text()),
          warnings,
        ),
        currency,
        seller: readParty(root.required("Podmiot1/DaneIdentyfikacyjne")),
        buyer: readParty(root.required("Podmiot2/DaneIdentyfikacyjne")),
        amount,
        verdicts: [
          verdict,
          typeVerdict(body),
          ...new Set(root.all("Podmiot3/Rola").map((role) => THIRD_PARTIES.get(role.text()) ?? null)),
          payeeVerdict(root, body),
          body.text("Adnotacje/P_18A") === "1" ? SPLIT_PAYMENT : null,
          collectedVerdict(collection, amount, options, warnings),
        ],
        warnings,
        corrects: body.all("DaneFaKorygowanej").map((corrected) => ({
          number: corrected.requiredText("NrFaKorygowanej"),
          issueDate: parseDate(corrected.text("DataWystFaKorygowanej")),
        })),
      }),
    ];
  },
};

/** `P_15`, less what its settlement (`Rozliczenie`) takes off and what is paid. */
function amountLeft(
  body: XmlElement,
  currency: string,
  warnings: string[],
): { amount: bigint; verdict: DebtObjection | null } {
  const total = requiredAmount(body, "P_15", currency);
  const sum = (items: string, printedSum: string): bigint =>
    sumAt(body, `Rozliczenie/${items}/Kwota`, currency) ?? sumAt(body, `Rozliczenie/${printedSum}`, currency) ?? 0n;
  const settled = total + sum("Obciazenia", "SumaObciazen") - sum("Odliczenia", "SumaOdliczen");
  const paid = sumAt(body, "Platnosc/ZaplataCzesciowa/KwotaZaplatyCzesciowej", currency);
  const partMark = body.text("Platnosc/ZnacznikZaplatyCzesciowej");
  const isPaid = body.text("Platnosc/Zaplacono") === "1" || partMark === "2";
  const shown = (amount: bigint): string => displayAmount(amount, currency);
  const doubt = (reason: string): ReturnType<typeof amountLeft> => ({ amount: total, verdict: heldForAmount(reason) });
  if (total < 0n) {
    const isPlain = !isPaid && paid === null && settled === total;
    return isPlain
      ? { amount: total, verdict: null }
      : doubt("it is a credit with a payment or a settlement, which may be its own or its invoice's");
  }
  if (isPaid) return { amount: 0n, verdict: noDebt("it says that it is paid") };
  if (partMark === "1" && paid === null) return doubt("it says that a part is paid, but not how much");
  const overpaid = amountOf(body.first("Rozliczenie/DoRozliczenia"), currency);
  const printed = amountOf(body.first("Rozliczenie/DoZaplaty"), currency) ?? (overpaid ? -overpaid : settled);
  if (printed !== settled && printed !== settled - (paid ?? 0n)) {
    return doubt(`it asks for ${shown(printed)}, but its total and settlement come to ${shown(settled)}`);
  }
  // Charges are often an earlier invoice's arrears, which are a debt under that invoice already.
  const charges = settled > total ? settled - total : 0n;
  if (charges > 0n) warnings.push(`it adds ${shown(charges)} of other charges, which are left out`);
  const left = settled - charges - (paid ?? 0n);
  return { amount: left > 0n ? left : 0n, verdict: null };
}

function typeVerdict(body: XmlElement): DebtObjection | null {
  const type = body.requiredText("RodzajFaktury").toUpperCase();
  if (DEBT_TYPES.includes(type)) return null;
  if (type === "KOR_ZAL") return held("it corrects an advance invoice, whose money may or may not have moved");
  if (type !== "ZAL") return held(`the document type ${type} is unknown`);
  return body.first("Platnosc/TerminPlatnosci")
    ? held("an advance invoice records money received, yet this one has a due date")
    : noDebt("an advance invoice (ZAL) records money that was received");
}

function payeeVerdict(root: XmlElement, body: XmlElement): DebtObjection | null {
  // A bank's own account of kind 1 collects the claims that the bank has bought.
  const isBought = body.all("Platnosc/RachunekBankowy/RachunekWlasnyBanku").some((kind) => kind.text() === "1");
  if (isBought || body.first("Platnosc/RachunekBankowyFaktora")) return factored("it is payable to a factor's account");
  const isEnforced = ["1", "2"].includes(root.text("PodmiotUpowazniony/RolaPU") ?? "");
  return isEnforced ? held("a bailiff or an enforcement authority issued it, and collects the money") : null;
}

function readParty(ids: XmlElement): PrintedParty {
  const [nip, european] = [ids.text("NIP"), ids.text("NrVatUE")];
  const vatNumber = nip === null ? european && vatId(european, ids.requiredText("KodUE")) : vatId(nip, "PL");
  return {
    id: vatNumber ?? foreignTaxId(ids.text("NrID"), ids.text("KodKraju")),
    name: ids.text("Nazwa"),
    registration: null,
  };
}
