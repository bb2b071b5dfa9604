import { type Command, InvalidArgumentError } from "commander";
import type { Payer } from "../../app/reports/paying-account.js";
import {
  CURRENCY_ACCOUNTS_FORM,
  type CurrencyAccounts,
  parseCurrencyAccounts,
} from "../../domain/currency-accounts.js";
import { setting } from "./setting.js";

const PURPOSES: Record<Payer, string> = {
  funder: "the holder of the account that payouts come from",
  operator: "who runs the clearing, and holds the account that takes pay-ins and makes their payouts",
};

/** The same flags for each payer: --funder-iban, --operator-iban and so on. */
export function addPayerOptions(command: Command, payer: Payer): void {
  const flag = `--${payer}`;
  const options = [
    setting(`${flag}-name <name>`, PURPOSES[payer]),
    setting(`${flag}-iban <iban>`, "that account"),
    setting(`${flag}-bic <bic>`, "its bank, where the bank wants it named"),
    setting(`${flag}-account-number <number>`, "that account, if it has no IBAN"),
    setting(`${flag}-clearing-code <code>`, "its bank in a national system, such as USABA021000021"),
    setting(
      `${flag}-account <account>`,
      "another for one currency: USD=IBAN, USD=IBAN/BIC or USD=NUMBER/BANK; repeatable",
    ).argParser(addAccounts),
    setting(`${flag}-street <text>`, "the holder's street and number, for payouts outside the EEA"),
    setting(`${flag}-postcode <text>`, "its postcode"),
    setting(`${flag}-town <text>`, "its town"),
    setting(`${flag}-region <text>`, "its state or province"),
    setting(`${flag}-country <code>`, "its country"),
  ];
  for (const option of options) command.addOption(option.helpGroup(`The ${payer}:`));
}

function addAccounts(text: string, earlier: CurrencyAccounts | undefined): CurrencyAccounts {
  const accounts = parseCurrencyAccounts(text);
  if (accounts === null) throw new InvalidArgumentError(`Expected ${CURRENCY_ACCOUNTS_FORM}.`);
  return { ...earlier, ...accounts };
}
