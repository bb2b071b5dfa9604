import { SetoffError } from "./errors.js";

/**
 * A proof that no configuration scores more than a certain value of `reward × Σ − penalty × Φ`. Each invoice's reward
 * is split between its two companies, and each company's best score is capped by a tree of cases. All figures are
 * whole numbers, so that it can be rechecked exactly. docs/method.md has the argument.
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
  /** A bound that a complete search of a small network established, and that prices alone do not prove. */
  readonly searchedBound: number | null;
}

export const OVER_LIMIT = -1;

/** Its own inverse: it also gives the invoice of a splitting step. */
export function splitOn(invoice: number): number {
  return -2 - invoice;
}

const FORMAT_VERSION = 1;
const HEADER_BYTES = 24;
const NO_SEARCHED_BOUND = -1;

export function encodeCertificate({ reward, penalty, prices, cases, searchedBound }: Certificate): Uint8Array {
  const view = new DataView(new ArrayBuffer(HEADER_BYTES + 4 * (prices.length + cases.length)));
  view.setFloat64(16, searchedBound ?? NO_SEARCHED_BOUND, true);
  const write = (values: ArrayLike<number>, offset: number): void => {
    for (let index = 0; index < values.length; index++) view.setInt32(offset + 4 * index, values[index], true);
  };
  write([FORMAT_VERSION, reward, penalty, prices.length], 0);
  write(prices, HEADER_BYTES);
  write(cases, HEADER_BYTES + 4 * prices.length);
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
  if (version !== FORMAT_VERSION) throw unreadable(`has the unknown format ${version}`);
  const body = words.subarray(HEADER_BYTES / 4);
  const searchedBound = view.getFloat64(16, true);
  return {
    reward,
    penalty,
    prices: body.subarray(0, invoiceCount),
    cases: body.subarray(invoiceCount),
    searchedBound: searchedBound === NO_SEARCHED_BOUND ? null : searchedBound,
  };
}
