import type { AccountHolder } from "../../domain/account.js";
import { type Markup, markup } from "../markup.js";
import { partyName } from "../statements/statement-html.js";

export function statementLink(company: AccountHolder): Markup {
  return markup`<a href="#company=${encodeURIComponent(company.id)}">${partyName(company)}</a>`;
}
