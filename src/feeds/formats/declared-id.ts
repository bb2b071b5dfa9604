import { compactId, knownVatNumber } from "../../domain/vat-number.js";

/** The value of a tax or register id field, unless it identifies nobody: `N/A`, or all zeros or nines. */
export function declaredId(value: string | null | undefined): string | null {
  return value && !/^(?:0*|9*)$/.test(value.replace(/\D/g, "")) ? value : null;
}

/** A tax number from abroad: the VAT number where it is one, else joined to its country, without which it is no id. */
export function foreignTaxId(value: string | null, country: string | null): string | null {
  const compact = compactId(declaredId(value) ?? "");
  if (compact === "") return null;
  return knownVatNumber(compact) ?? knownVatNumber(`${country}${compact}`) ?? (country && `${country}:${compact}`);
}
