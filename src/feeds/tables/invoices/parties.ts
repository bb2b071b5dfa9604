import { nameKey } from "../../../domain/admission/aliases.js";
import {
  canonicalCompanyId,
  isOfficialId,
  nationalTaxId,
  ownNumberId,
  vatGroupMemberId,
} from "../../../domain/company-id.js";
import type { Party, Side } from "../../../domain/document.js";
import { optionName } from "../../../domain/option-name.js";
import type { InvoiceTableOptions } from "../../../domain/table-options.js";
import { quoted } from "../grid.js";
import { Glossary } from "../vocabulary/vocabulary.js";
import { fieldsOf, type InvoiceLayout, type InvoiceValues, type Role, type ValueField } from "./fields.js";
import type { RowWords } from "./words.js";

const NONE = Glossary.of({ "word.none": true });

/** What the columns of one role say of a company. */
interface Description {
  readonly taxId: string | null;
  readonly code: string | null;
  /** From a column that may hold an id, a name or a number. */
  readonly label: string | null;
  readonly name: string | null;
}

export interface Parties {
  readonly seller: Party | null;
  readonly buyer: Party | null;
  readonly reportedBy?: Side;
  readonly hold?: string;
}

/** Such as `10000`, `C0010` or `V-17`. */
export function looksLikeOwnNumber(text: string): boolean {
  return /^(?:\d+|[A-Za-z]{1,4}[-_ ]?\d{2,})$/.test(text) && !isOfficialId(text);
}

/** Says who owes whom in each row. */
export class PartyReader {
  private readonly exporter: string | null;
  private readonly flaggedSide: Side | undefined;

  /** `hasOneExporter` where the columns on the exporter's side name one company throughout. */
  constructor(
    { receivablesOf, payablesOf }: InvoiceTableOptions,
    layout: InvoiceLayout,
    private readonly hasOneExporter: boolean,
  ) {
    const given = receivablesOf ?? payablesOf;
    const country = layout.claims.find((claim) => claim.country)?.country ?? null;
    this.exporter = given === undefined ? null : (nationalTaxId(given.trim(), country) ?? canonicalCompanyId(given));
    if ((receivablesOf === undefined) !== (payablesOf === undefined))
      this.flaggedSide = payablesOf ? "buyer" : "seller";
  }

  read(values: InvoiceValues, layout: InvoiceLayout, words: RowWords, heading: string | null): Parties {
    const { byField } = layout;
    const hasOnlyIds = !(
      byField.debtor_tax_id ??
      byField.creditor_tax_id ??
      byField.debtor_tax_code ??
      byField.creditor_tax_code ??
      byField.debtor_code ??
      byField.creditor_code
    );
    if (hasOnlyIds && this.exporter === null && values.debtor !== null && values.creditor !== null) {
      return {
        seller: { id: canonicalCompanyId(values.creditor), name: values.creditor_name },
        buyer: { id: canonicalCompanyId(values.debtor), name: values.debtor_name },
        reportedBy: words.side,
      };
    }
    return this.readDescribed(values, layout, words, heading);
  }

  private readDescribed(
    values: InvoiceValues,
    layout: InvoiceLayout,
    words: RowWords,
    heading: string | null,
  ): Parties {
    const { byField } = layout;
    const [debtor, creditor] = [describe("debtor", values, layout), describe("creditor", values, layout)];
    const namesBoth = debtor !== null && creditor !== null;
    if (namesBoth && this.exporter === null) return { ...bothParties(debtor, creditor), reportedBy: words.side };
    let side = words.side ?? this.flaggedSide ?? words.impliedSide;
    if (namesBoth && this.isExporter(debtor) !== this.isExporter(creditor)) {
      side = this.isExporter(debtor) ? "buyer" : "seller";
    }
    const company = describe("company", values, layout);
    if (side === undefined || (this.exporter ?? company) === null) {
      if (!namesBoth) return { seller: creditor && party(creditor, null), buyer: debtor && party(debtor, null) };
      return { ...bothParties(debtor, creditor), hold: this.strangerReason(creditor) };
    }
    const [own, other] = side === "seller" ? [creditor ?? company, debtor] : [debtor ?? company, creditor];
    const exporter = this.exporterOf(own, layout.isPlain);
    const neutral = describe("counterparty", values, layout);
    const described = other === null ? (neutral ?? headingOf(heading)) : filledFrom(other, neutral);
    const isTakenAtWord = (byField[side === "seller" ? "debtor" : "creditor"]?.rank ?? 0) === -1;
    const counterparty =
      described && party(isTakenAtWord ? described : withOwnNumber(described, exporter), exporter.id);
    let hold = exporter.id === null && own !== null ? this.strangerReason(own) : undefined;
    if (other === null && words.impliedSide !== undefined && words.impliedSide !== side) {
      const [kind, flag] =
        side === "seller" ? ["purchase", optionName("payables_of")] : ["sale", optionName("receivables_of")];
      hold ??= `its type makes it a ${kind}: give ${flag} instead, or both flags for a table with both kinds`;
    }
    const self = exporter.id === null && own !== null ? party(own, null) : exporter;
    const [seller, buyer] = side === "seller" ? [self, counterparty] : [counterparty, self];
    return { seller, buyer, reportedBy: exporter.id === null ? undefined : side, hold };
  }

  private isExporter({ taxId, code, label, name }: Description): boolean {
    const key = nameKey(this.exporter ?? "");
    return [taxId, code, label, name].some((text) => text !== null && nameKey(canonicalCompanyId(text)) === key);
  }

  /** Its id is null where the row is of another company than the flag names. */
  private exporterOf(own: Description | null, isPlain: boolean): Party {
    if (own === null) return { id: this.exporter, name: null };
    if (this.exporter === null) return party({ ...own, code: null, label: own.label ?? own.name ?? own.code }, null);
    const { taxId, name } = own;
    if (this.isExporter(own)) return { id: taxId ?? this.exporter, name };
    // The books may call their owner anything, such as company code 1000, but a tax id means the same everywhere.
    const official = taxId ?? [own.label, own.code].find((text) => text !== null && isOfficialId(text));
    const isAnother = isPlain || !this.hasOneExporter || (official !== undefined && isOfficialId(this.exporter));
    return { id: isAnother ? null : (taxId ?? this.exporter), name };
  }

  private strangerReason(own: Description): string {
    return `it is in the name of ${quoted(party(own, null).id ?? "")}, not of ${quoted(this.exporter ?? "")}, whose books these are said to be`;
  }
}

const FIELDS = {
  debtor: fieldsOf("debtor"),
  creditor: fieldsOf("creditor"),
  counterparty: fieldsOf("counterparty"),
  company: fieldsOf("company"),
};

function taxIdOf(field: ValueField, values: InvoiceValues, { byField }: InvoiceLayout): string | null {
  const text = values[field] as string | null;
  if (text === null || (!/[1-9]/.test(text) && (NONE.get(text) || /^0{1,6}$/.test(text)))) return null;
  return nationalTaxId(text, byField[field]?.country ?? null) ?? canonicalCompanyId(text);
}

function describe(role: Role, values: InvoiceValues, layout: InvoiceLayout): Description | null {
  const [labelField, nameField, vatField, taxCodeField, codeField] = FIELDS[role];
  const vat = taxIdOf(vatField, values, layout);
  const taxCode = taxIdOf(taxCodeField, values, layout);
  const [code, label, name] = [values[codeField], values[labelField], values[nameField]] as (string | null)[];
  let taxId = vat === null ? taxCode : vatGroupMemberId(vat, taxCode);
  // A remark such as "exempt" in place of a number would make one company of all who have it.
  if (taxId !== null && !/\d/.test(taxId) && (code ?? label ?? name) !== null) taxId = null;
  return (taxId ?? code ?? label ?? name) === null ? null : { taxId, code, label, name };
}

function filledFrom(own: Description, neutral: Description | null): Description {
  return neutral === null ? own : { ...own, taxId: own.taxId ?? neutral.taxId, name: own.name ?? neutral.name };
}

/** A heading may give a number before the name, as in `10010 Acme` or `Customer: C001 - Acme`. */
function headingOf(heading: string | null): Description | null {
  if (heading === null) return null;
  const [, code, name] = /^([A-Z]{0,4}\d{4,}(?= )|[A-Z]{0,4}\d+(?= [-–] ))[ \-–]+(.+)$/.exec(heading) ?? [];
  return { taxId: null, code: code ?? null, label: code === undefined ? heading : null, name: name ?? null };
}

/** A label that is a number is the exporter's own, unless the exporter itself has one like it. */
function withOwnNumber(company: Description, exporter: Party): Description {
  const shape = (text: string | null): string | undefined => text?.replace(/(?<=^\D+)\d+|\d/g, "0");
  const { code, label, name } = company;
  if (label === null || code !== null || shape(label) === shape(exporter.id)) return company;
  const isCode = looksLikeOwnNumber(label) || (name !== null && /^\S*\d\S*$/.test(label));
  return isCode ? { ...company, code: label, label: null } : company;
}

function bothParties(debtor: Description, creditor: Description): Parties {
  const [buyer, seller] = [party(debtor, null), party(creditor, null)];
  return { buyer: party(debtor, seller.id), seller: party(creditor, buyer.id) };
}

/** By tax id, else by name. A number alone is an id only within the books of the `exporter`. */
function party({ taxId, code, label, name }: Description, exporter: string | null): Party {
  const official = taxId ?? (code !== null && isOfficialId(code) ? code : null);
  const text = official ?? label ?? name;
  const id = text === null ? (exporter === null ? code : ownNumberId(exporter, code ?? "")) : canonicalCompanyId(text);
  return { id, name: name ?? (official === null ? null : label) };
}
