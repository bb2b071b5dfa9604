import { isOfficialId } from "../../../domain/company-id.js";
import { optionName } from "../../../domain/option-name.js";
import { textKey, wordKeys } from "../vocabulary/vocabulary.js";
import type { DraftLayout } from "./draft-layout.js";
import { type FieldMatch, fieldsOf, type Role } from "./fields.js";
import { hintsOf, ID_RANKS, NO_NOUN_RANK, WEAK_NOUN_RANK } from "./header-meaning.js";
import { looksLikeOwnNumber } from "./parties.js";
import { typeWord } from "./words.js";

export const BOOKS_ADVICE = `if these are one company's books, name it with ${optionName("receivables_of")} or ${optionName("payables_of")}`;
const ROLES: readonly Role[] = ["debtor", "creditor", "counterparty", "company"];

/** Settles which columns identify the two parties. */
export function choosePartyColumns(draft: DraftLayout): void {
  for (const role of ROLES) keepSurest(draft, role);
  if (draft.namesBothParties) draft.dismiss(draft.all(...fieldsOf("counterparty")));
  else chooseCounterparty(draft);
  if (draft.namesBothParties && !draft.has("side")) draft.dismiss(draft.all(...fieldsOf("company")));
  for (const field of ROLES.flatMap(fieldsOf)) {
    const isOutranked = !field.endsWith("_tax_id") && draft.has(`${field.split("_")[0] as Role}_tax_id`);
    draft.dismiss(draft.choose(field, !isOutranked && !field.startsWith("company")));
  }
  if (draft.namesBothParties && draft.exporter === undefined) chooseSharedIds(draft);
}

function keepSurest(draft: DraftLayout, role: Role): void {
  const [surest, ...others] = draft.all(...fieldsOf(role));
  if (surest === undefined) return;
  const isWeaker = (claim: FieldMatch): boolean => {
    if (claim.isMapped) return false;
    const isName = claim.field.endsWith("_name");
    // A mapped column, or that of a plain table, is the id whatever else there is.
    if (surest.rank < 0 && !surest.field.endsWith("_name")) return !isName;
    if (claim.field.includes("_tax_") || claim.rank === NO_NOUN_RANK) return false;
    if (claim.list === "part.code.other" && !surest.field.endsWith("_code")) return true;
    return claim.rank >= WEAK_NOUN_RANK && surest.rank < WEAK_NOUN_RANK;
  };
  draft.dismiss(others.filter(isWeaker));
}

function chooseCounterparty(draft: DraftLayout): void {
  const { receivablesOf, payablesOf } = draft.options;
  const hasSides = draft.has("side") || draft.all("type").some((type) => draft.cells(type).all(hasSide));
  if (!hasSides && draft.exporter === undefined) draft.refuse(`it does not say who owes whom: ${BOOKS_ADVICE}`);
  if (!hasSides && receivablesOf !== undefined && payablesOf !== undefined) {
    draft.refuse(
      `it has no AP/AR column: give either ${optionName("receivables_of")} or ${optionName("payables_of")}, or ${optionName("map", "side=HEADER")}`,
    );
  }
  const [other, own] = payablesOf === undefined ? (["debtor", "creditor"] as const) : (["creditor", "debtor"] as const);
  const neutral = draft.all(...fieldsOf("counterparty"));
  // Beside `Customer`, an `Account` is a ledger account and a `Contact` is a person.
  if (draft.names(other) && !draft.has("side")) draft.dismiss(neutral.filter(({ rank }) => rank !== NO_NOUN_RANK));
  const named = draft.best(`${other}_name`, other, "counterparty_name", "counterparty");
  const isSame = (claim: FieldMatch): boolean => new Set(draft.cells(claim).distinct.map(textKey)).size === 1;
  // One VAT number beside many names is the exporter's own.
  const taxIds = draft.all("counterparty_tax_id", "counterparty_tax_code").filter(({ rank }) => rank === NO_NOUN_RANK);
  if (named !== undefined && !isSame(named)) {
    for (const claim of taxIds.filter(
      (each) => isSame(each) && draft.cells(each).texts.every((text) => /\d/.test(text)),
    )) {
      draft.dismiss([claim]);
      draft.warnings.push(`${draft.name(claim)} is the same for several names, so the names were used as ids`);
    }
  }
  if (draft.exporter === undefined || draft.names(other) || draft.names("counterparty")) return;
  if (draft.names(own)) {
    const [given, right] = own === "creditor" ? ["receivables_of", "payables_of"] : ["payables_of", "receivables_of"];
    const column = draft.name(draft.all(...fieldsOf(own))[0]);
    draft.refuse(`with ${optionName(given)} it needs a ${other}, but has only ${column}: is it ${optionName(right)}?`);
  }
  for (const claim of draft.all(...fieldsOf("company"))) {
    if (!isSame(claim))
      draft.change(claim, { field: claim.field.replace("company", "counterparty") as FieldMatch["field"] });
  }
}

function hasSide(text: string): boolean {
  return typeWord(text)?.side !== undefined;
}

/**
 * Codes are ids where both parties have them, or where one turns up on both sides. A code for one party alone is the
 * number that the other, who exported the table, gave it.
 */
function chooseSharedIds(draft: DraftLayout): void {
  const [debtor, creditor] = (["debtor", "creditor"] as const).map((role) => {
    const bare = draft.best(role);
    const isCode = bare !== undefined && bare.rank >= 0 && draft.cells(bare).all(looksLikeOwnNumber);
    const id = draft.best(`${role}_code`) ?? bare ?? draft.best(`${role}_name`);
    const hasCode = draft.has(`${role}_code`) || (isCode && draft.has(`${role}_name`));
    return {
      role,
      bare,
      id,
      hasCode,
      looksCoded:
        hasCode || (id && draft.cells(id).all((text) => /^[A-Za-z]{0,4}[-_ ]?\d+$/.test(text) && !isOfficialId(text))),
    };
  });
  for (const [party, other] of [
    [debtor, creditor],
    [creditor, debtor],
  ]) {
    const { role, id, bare } = party;
    if (id === undefined) continue;
    const others = new Set(other.id === undefined ? [] : draft.cells(other.id).distinct);
    const isShared = other.looksCoded || draft.cells(id).distinct.some((code) => others.has(code));
    if (party.hasCode && !isShared && draft.cells(id).all((code) => /\d/.test(code))) {
      draft.change(id, { field: `${role}_code` });
    } else if (id.field === `${role}_name`) {
      if (!draft.has(`${role}_tax_id`, `${role}_tax_code`)) draft.claims.push({ ...id, field: role });
    } else if (id !== bare) {
      if (bare !== undefined) draft.dismiss([bare]);
      draft.change(id, { field: role });
    }
  }
}

/** Settles which columns make up the invoice's number. A buyer's books have a number of their own beside the seller's. */
export function chooseNumberColumns(draft: DraftLayout): void {
  const mayBePayables = draft.options.payablesOf !== undefined || !(draft.exporter || draft.namesBothParties);
  dropDatabaseKey(draft);
  const [best] = draft.all("id");
  if (best === undefined) {
    const stand = draft.best("seller_number");
    if (stand !== undefined) draft.change(stand, { field: "id" });
  } else if (mayBePayables || draft.has("side")) {
    const isOwnNumber = best.rank > ID_RANKS.invoiceNumber && best.rank !== ID_RANKS.invoice;
    const reference = draft.all("id").find((claim) => claim.rank === ID_RANKS.reference && claim !== best);
    if (isOwnNumber && reference !== undefined && !draft.has("seller_number")) {
      draft.change(reference, { field: "seller_number" });
    }
  }
  const isTakenAtWord = best !== undefined && best.rank < 0;
  const isUnused = (claim: FieldMatch): boolean =>
    !claim.isMapped && (isTakenAtWord || (claim.field === "seller_number" && !mayBePayables && !draft.has("side")));
  draft.dismiss(draft.all("seller_number", "series").filter(isUnused));
  if (draft.isPlain) draft.dismiss(draft.all("credit_number").filter(isUnused));
  // `Documento` may number the rows or say what they are.
  const others = draft.choose("id", true);
  draft.dismiss(others.filter(({ rank }) => rank !== ID_RANKS.entry && rank !== ID_RANKS.invoice));
  for (const field of ["seller_number", "credit_number", "series", "corrects"] as const) {
    draft.dismiss(draft.choose(field, field === "corrects"));
  }
}

/** Beside `Invoice ref.` with FA-0001, an `Invoice id` of bare digits is the database's key, which no buyer knows. */
function dropDatabaseKey(draft: DraftLayout): void {
  const [key, ...others] = draft.all("id");
  if (key === undefined || key.rank < 0 || wordKeys(draft.headers[key.index]).at(-1) !== "id") return;
  const isDigits = (claim: FieldMatch): boolean => draft.cells(claim).all((text) => /^\d+$/.test(text));
  const isNumber = (claim: FieldMatch): boolean =>
    claim.rank === ID_RANKS.reference &&
    hintsOf(draft.headers[claim.index]).has("paper") &&
    !draft.cells(claim).texts.includes("") &&
    !isDigits(claim);
  if (isDigits(key) && others.some(isNumber)) draft.dismiss([key]);
}
