import type { WordMeaning } from "../../../domain/table-options.js";
import { textKey } from "../vocabulary/vocabulary.js";
import type { WordField } from "./fields.js";

/** The habits of one accounting system, which its cells do not show. */
export interface SystemHabits {
  /** It leaves the currency blank on an invoice in the books' own. */
  readonly omitsOwnCurrency?: boolean;
  /** Headers that it uses in a sense of its own, each with a usual header for that sense. */
  readonly synonyms?: ReadonlyMap<string, string>;
  /** What the numbers 0, 1, 2… mean in a column. */
  readonly codes?: Readonly<Partial<Record<WordField, readonly WordMeaning[]>>>;
}

/** A system is known by having all of these headers. */
const SYSTEMS: readonly { readonly headers: readonly string[]; readonly habits: SystemHabits }[] = [
  {
    // Business Central and Dynamics NAV.
    headers: ["Document No.", "Currency Code", "Remaining Amount"],
    habits: { omitsOwnCurrency: true },
  },
  {
    // Dolibarr. Its types are standard, replacement, credit note, deposit, pro forma and situation, and its statuses
    // draft, validated, closed and abandoned.
    headers: ["Third-party ID", "Invoice id", "Invoice ref."],
    habits: {
      synonyms: new Map([["Company name", "Name"]]),
      codes: {
        type: ["invoice", "invoice", "credit", "invoice", "no-debt", "invoice"],
        status: ["void", "open", "paid", "void"],
      },
    },
  },
];

export function habitsOf(headers: readonly string[]): SystemHabits {
  const keys = new Set(headers.map(textKey));
  return SYSTEMS.find((system) => system.headers.every((header) => keys.has(textKey(header))))?.habits ?? {};
}
