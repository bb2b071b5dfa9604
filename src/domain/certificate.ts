import { SetoffError } from "./errors.js";

/**
 * A proof that no configuration scores more than a certain value of `reward × Σ − penalty × Φ`. Each invoice's reward
 * is split between its two companies, and each company's best score is capped by a tree of cases. All figures are
 * whole numbers, so that it can be rechecked exactly. docs/explanation/method.md has the argument.
 */
export interface Certificate {
  readonly reward: number;
  readonly penalty: number;
  /** By invoice: the debtor's share of `reward`. The creditor has the rest. */
  readonly prices: Int32Array;
  /**
   * Each company's tree in turn, root first. A step of 0 or more ends a case with that price on the company's cash;
   * OVER_LIMIT ends one that breaks its credit limit; `splitOn(invoice)` is followed by the cases without and with it.
   */
  readonly cases: Int32Array;
  /**
   * Invoices that no answer can settle, in the order in which that follows. Where this is given, the prices and trees
   * are for the rest, and take a budget as every company's limit too.
   */
  readonly ruledOut?: Int32Array;
  /** A bound that a complete search of a small network established, and that prices alone do not prove. */
  readonly searchedBound: number | null;
}

export const OVER_LIMIT = -1;

/** Its own inverse: it also gives the invoice of a splitting step. */
export function splitOn(invoice: number): number {
  return -2 - invoice;
}

/** The second format has the count of the invoices ruled out, and then those, between the prices and the cases. */
const FORMAT = { plain: 1, withRuledOut: 2 };
const HEADER_BYTES = 24;
const NO_SEARCHED_BOUND = -1;

export function encodeCertificate(certificate: Certificate): Uint8Array {
  const { reward, penalty, prices, cases, ruledOut, searchedBound } = certificate;
  const format = ruledOut ? FORMAT.withRuledOut : FORMAT.plain;
  const lists = ruledOut ? [prices, [ruledOut.length], ruledOut, cases] : [prices, cases];
  const view = new DataView(new ArrayBuffer(lists.reduce((bytes, list) => bytes + 4 * list.length, HEADER_BYTES)));
  view.setFloat64(16, searchedBound ?? NO_SEARCHED_BOUND, true);
  const write = (values: ArrayLike<number>, offset: number): void => {
    for (let index = 0; index < values.length; index++) view.setInt32(offset + 4 * index, values[index], true);
  };
  write([format, reward, penalty, prices.length], 0);
  let offset = HEADER_BYTES;
  for (const list of lists) {
    write(list, offset);
    offset += 4 * list.length;
  }
  return new Uint8Array(view.buffer);
}

function unreadable(reason: string): SetoffError {
  return new SetoffError(`the certificate ${reason}`, { code: "invalid_certificate", facts: { reason } });
}

export function decodeCertificate(bytes: Uint8Array): Certificate {
  if (bytes.length < HEADER_BYTES || bytes.length % 4 !== 0) throw unreadable("is cut short");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const words = new Int32Array(bytes.length / 4);
  for (let index = 0; index < words.length; index++) words[index] = view.getInt32(4 * index, true);
  const [version, reward, penalty, invoiceCount] = words;
  if (!Object.values(FORMAT).includes(version)) throw unreadable(`has the unknown format ${version}`);
  const body = words.subarray(HEADER_BYTES / 4);
  const rest = body.subarray(invoiceCount);
  const casesStart = version === FORMAT.plain ? 0 : 1 + rest[0];
  if (!(casesStart >= 0 && casesStart <= rest.length)) throw unreadable("is cut short");
  const searchedBound = view.getFloat64(16, true);
  return {
    reward,
    penalty,
    prices: body.subarray(0, invoiceCount),
    ruledOut: version === FORMAT.plain ? undefined : rest.subarray(1, casesStart),
    cases: rest.subarray(casesStart),
    searchedBound: searchedBound === NO_SEARCHED_BOUND ? null : searchedBound,
  };
}
