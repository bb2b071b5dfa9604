import type { Document, Refusal } from "../document.js";

export const REFUSED = "the exchange system refused it";

/** For a table row, which does not say which sending it stands for, and a credit, which would be a debt the other way. */
export const TOUCHES_REFUSED = "it is, or corrects, an invoice that the exchange system refused";

export function refusalIn({ refuses, refused, transmission, number }: Document): Refusal | null {
  return refuses ?? (refused && transmission ? { transmission, number } : null);
}
