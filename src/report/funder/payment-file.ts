import { createHash } from "node:crypto";
import { isSEPACountry } from "ibantools";
import { sumOf } from "../../domain/account.js";
import { formatAmount } from "../../domain/money.js";
import { type Markup, markup } from "../markup.js";
import type { BankAccount } from "./bank-account.js";

export interface Payment {
  readonly companyId: string;
  readonly account: BankAccount;
  readonly amount: bigint;
}

export interface PaymentOrder {
  readonly ledgerId: string;
  readonly proposalId: number;
  readonly currency: string;
  readonly funder: BankAccount;
  readonly createdAt: Date;
  readonly executionDate: string;
  /** At least one. */
  readonly payments: readonly Payment[];
}

// The limits of the SEPA credit transfer scheme.
const NAME_CHARACTERS_MAX = 70;
const SEPA_CENTS_MAX = 99_999_999_999n;

const ID_CHARACTERS_MAX = 35;

/** The same for every export of a proposal, whatever it holds, so that a bank can refuse a second one. */
function messageIdOf({ ledgerId, proposalId }: PaymentOrder): string {
  return `SETOFF-${ledgerId.slice(0, 8).toUpperCase()}-${proposalId}`;
}

/** ISO 20022 pain.001.001.09. Payments that SEPA cannot carry go in a batch of their own. */
export function paymentFile(order: PaymentOrder): string {
  const { currency, funder, payments } = order;
  const inSepa = ({ account, amount }: Payment): boolean =>
    currency === "EUR" &&
    amount <= SEPA_CENTS_MAX &&
    [funder, account].every(({ iban }) => isSEPACountry(iban.slice(0, 2)));
  const batches = [true, false].map((sepa) => {
    const members = payments.filter((payment) => inSepa(payment) === sepa);
    return members.length > 0 && batch({ ...order, payments: members }, sepa);
  });
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.001.001.09">
  <CstmrCdtTrfInitn>
    <GrpHdr>
      <MsgId>${messageIdOf(order)}</MsgId>
      <CreDtTm>${order.createdAt.toISOString().slice(0, 19)}Z</CreDtTm>
      ${totals(order)}
      <InitgPty>${holder(funder)}</InitgPty>
    </GrpHdr>${batches}
  </CstmrCdtTrfInitn>
</Document>
`.text;
}

function batch(order: PaymentOrder, sepa: boolean): Markup {
  const { funder, payments } = order;
  return markup`
    <PmtInf>
      <PmtInfId>${messageIdOf(order)}-${sepa ? "SEPA" : "OTHER"}</PmtInfId>
      <PmtMtd>TRF</PmtMtd>
      ${totals(order)}${sepa && markup`<PmtTpInf><SvcLvl><Cd>SEPA</Cd></SvcLvl></PmtTpInf>`}
      <ReqdExctnDt><Dt>${order.executionDate}</Dt></ReqdExctnDt>
      <Dbtr>${holder(funder)}</Dbtr>
      <DbtrAcct><Id><IBAN>${funder.iban}</IBAN></Id></DbtrAcct>
      <DbtrAgt>${bank(funder)}</DbtrAgt>
      <ChrgBr>${sepa ? "SLEV" : "SHAR"}</ChrgBr>${payments.map((payment) => transfer(order, payment))}
    </PmtInf>`;
}

function transfer(order: PaymentOrder, { companyId, account, amount }: Payment): Markup {
  const digest = createHash("sha256").update(`${order.ledgerId} ${companyId}`).digest("hex").toUpperCase();
  return markup`
      <CdtTrfTxInf>
        <PmtId><EndToEndId>${`SETOFF-${order.proposalId}-${digest}`.slice(0, ID_CHARACTERS_MAX)}</EndToEndId></PmtId>
        <Amt><InstdAmt Ccy="${order.currency}">${formatAmount(amount, order.currency)}</InstdAmt></Amt>
        ${account.bic !== null && markup`<CdtrAgt>${bank(account)}</CdtrAgt>`}<Cdtr>${holder(account)}</Cdtr>
        <CdtrAcct><Id><IBAN>${account.iban}</IBAN></Id></CdtrAcct>
        <RmtInf><Ustrd>Set-off payout, proposal ${order.proposalId}</Ustrd></RmtInf>
      </CdtTrfTxInf>`;
}

function totals({ payments, currency }: PaymentOrder): Markup {
  return markup`<NbOfTxs>${payments.length}</NbOfTxs><CtrlSum>${formatAmount(sumOf(payments), currency)}</CtrlSum>`;
}

function holder(account: BankAccount): Markup {
  return markup`<Nm>${[...account.holder.replace(/\s+/g, " ").trim()].slice(0, NAME_CHARACTERS_MAX).join("")}</Nm>`;
}

function bank({ bic }: BankAccount): Markup {
  return markup`<FinInstnId>${bic === null ? markup`<Othr><Id>NOTPROVIDED</Id></Othr>` : markup`<BICFI>${bic}</BICFI>`}</FinInstnId>`;
}
