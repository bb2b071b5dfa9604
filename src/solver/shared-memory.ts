import type { Candidates } from "../domain/candidates.js";
import type { Problem } from "./problem.js";

interface ArrayKind<Numbers> {
  new (buffer: SharedArrayBuffer): Numbers;
  readonly BYTES_PER_ELEMENT: number;
}

/** An array of zeros that other threads see without a copy. */
export function sharedArray<Numbers>(kind: ArrayKind<Numbers>, length: number): Numbers {
  return new kind(new SharedArrayBuffer(length * kind.BYTES_PER_ELEMENT));
}

export function shared<Numbers extends Uint8Array | Int32Array | Float64Array>(numbers: Numbers): Numbers {
  if (numbers.buffer instanceof SharedArrayBuffer) return numbers;
  const copy = sharedArray(numbers.constructor as ArrayKind<Numbers>, numbers.length);
  copy.set(numbers);
  return copy;
}

export function sharedProblem({ network, target, limits, cash }: Problem): Problem {
  const { companyCount, debtor, creditor, amount } = network;
  return {
    network: { companyCount, debtor: shared(debtor), creditor: shared(creditor), amount: shared(amount) },
    target,
    limits: limits && shared(limits),
    cash: cash && shared(cash),
  };
}

export function sharedCandidates({ pairs, paths }: Candidates): Candidates {
  return {
    pairs: { start: shared(pairs.start), invoices: shared(pairs.invoices) },
    paths: { incoming: shared(paths.incoming), outgoing: shared(paths.outgoing) },
  };
}
