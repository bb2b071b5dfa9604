import { createHash } from "node:crypto";
import { sumOf } from "../../domain/account.js";
import { type BankAccount, CLEARING_SYSTEM_LETTERS } from "../../domain/bank-details.js";
import { formatAmount } from "../../domain/money.js";
import { ADDRESS_PARTS, type AddressPart } from "../../domain/postal-address.js";
import { Markup, markup } from "../markup.js";
import type { PayeeTransfer, PaymentParty } from "./payees.js";
import { isInSepa } from "./sepa-countries.js";

export interface OrderIdentity {
  readonly ledgerId: string;
  readonly proposalId: number;
  /** Up to four capitals or digits, for each further file of a proposal: a bank refuses a message id that it has seen. */
  readonly part?: string;
}

/** Payouts in one currency from one account. */
export interface PaymentOrder extends OrderIdentity {
  readonly currency: string;
  readonly payer: PaymentParty;
  readonly createdAt: Date;
  readonly executionDate: string;
  /** At least one, and one at most for a company. */
  readonly payments: readonly PayeeTransfer[];
}

const SEPA_CENTS_MAX = 99_999_999_999n;
const ID_CHARACTERS_MAX = 35;

const UNNAMED_BANK = new Markup("<FinInstnId><Othr><Id>NOTPROVIDED</Id></Othr></FinInstnId>");

const ADDRESS_TAGS: Readonly<Record<AddressPart, string>> = {
  street: "StrtNm",
  building_number: "BldgNb",
  postcode: "PstCd",
  town: "TwnNm",
  region: "CtrySubDvsn",
  country: "Ctry",
};

/** The same for every export of a proposal, whatever it holds, so that a bank can refuse a second one. */
function messageIdOf({ ledgerId, proposalId, part }: OrderIdentity): string {
  return `SETOFF-${ledgerId.slice(0, 8).toUpperCase()}-${proposalId}${part ? `-${part}` : ""}`;
}

/** The same in every file that holds this payout. */
export function endToEndIdOf({ ledgerId, proposalId }: OrderIdentity, companyId: string): string {
  const digest = createHash("sha256").update(`${ledgerId} ${companyId}`).digest("hex").toUpperCase();
  return `SETOFF-${proposalId}-${digest}`.slice(0, ID_CHARACTERS_MAX);
}

/** ISO 20022 pain.001.001.09. Payments that SEPA cannot carry go in a batch of their own. */
export function paymentFile(order: PaymentOrder): string {
  const { currency, payer, payments } = order;
  const inSepa = ({ payee, amount }: PayeeTransfer): boolean =>
    currency === "EUR" && amount <= SEPA_CENTS_MAX && isInSepa(payer.account) && isInSepa(payee.account);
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
      <InitgPty><Nm>${payer.name}</Nm></InitgPty>
    </GrpHdr>${batches}
  </CstmrCdtTrfInitn>
</Document>
`.text;
}

function batch(order: PaymentOrder, sepa: boolean): Markup {
  const { payer, payments } = order;
  return markup`
    <PmtInf>
      <PmtInfId>${messageIdOf(order)}-${sepa ? "SEPA" : "OTHER"}</PmtInfId>
      <PmtMtd>TRF</PmtMtd>
      ${totals(order)}${sepa && markup`<PmtTpInf><SvcLvl><Cd>SEPA</Cd></SvcLvl></PmtTpInf>`}
      <ReqdExctnDt><Dt>${order.executionDate}</Dt></ReqdExctnDt>
      <Dbtr>${holder(payer)}</Dbtr>
      <DbtrAcct>${accountId(payer.account)}</DbtrAcct>
      <DbtrAgt>${bank(payer.account, sepa) ?? UNNAMED_BANK}</DbtrAgt>
      <ChrgBr>${sepa ? "SLEV" : "SHAR"}</ChrgBr>${payments.map((payment) => transfer(order, payment, sepa))}
    </PmtInf>`;
}

function transfer(order: PaymentOrder, { companyId, payee, amount }: PayeeTransfer, sepa: boolean): Markup {
  const agent = bank(payee.account, sepa);
  return markup`
      <CdtTrfTxInf>
        <PmtId><EndToEndId>${endToEndIdOf(order, companyId)}</EndToEndId></PmtId>
        <Amt><InstdAmt Ccy="${order.currency}">${formatAmount(amount, order.currency)}</InstdAmt></Amt>
        ${agent && markup`<CdtrAgt>${agent}</CdtrAgt>`}<Cdtr>${holder(payee)}</Cdtr>
        <CdtrAcct>${accountId(payee.account)}</CdtrAcct>
        <RmtInf><Ustrd>Set-off payout, proposal ${order.proposalId}</Ustrd></RmtInf>
      </CdtTrfTxInf>`;
}

function totals({ payments, currency }: PaymentOrder): Markup {
  return markup`<NbOfTxs>${payments.length}</NbOfTxs><CtrlSum>${formatAmount(sumOf(payments), currency)}</CtrlSum>`;
}

function holder({ name, address }: PaymentParty): Markup {
  const parts = ADDRESS_PARTS.map((part) => element(ADDRESS_TAGS[part], address?.[part] ?? null));
  return markup`<Nm>${name}</Nm>${address && markup`<PstlAdr>${parts}</PstlAdr>`}`;
}

function accountId({ iban, number }: BankAccount): Markup {
  return markup`<Id>${element("IBAN", iban) ?? markup`<Othr><Id>${number}</Id></Othr>`}</Id>`;
}

/** SEPA knows a bank by its BIC alone. */
function bank({ bic, clearingCode }: BankAccount, sepa: boolean): Markup | null {
  const code = sepa ? null : clearingCode;
  if (bic === null && code === null) return null;
  const member =
    code &&
    markup`<ClrSysMmbId><ClrSysId><Cd>${code.slice(0, CLEARING_SYSTEM_LETTERS)}</Cd></ClrSysId><MmbId>${code.slice(CLEARING_SYSTEM_LETTERS)}</MmbId></ClrSysMmbId>`;
  return markup`<FinInstnId>${element("BICFI", bic)}${member}</FinInstnId>`;
}

function element(tag: string, text: string | null): Markup | null {
  return text === null ? null : markup`<${tag}>${text}</${tag}>`;
}
