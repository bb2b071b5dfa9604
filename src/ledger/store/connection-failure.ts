import { messageOf, SetoffError } from "../../domain/errors.js";

/** What to do about a refused certificate, by the code that Node's TLS gives. */
const CERTIFICATE_REMEDIES: readonly [code: RegExp, remedy: string][] = [
  [
    /SELF_SIGNED|^UNABLE_TO_(GET_ISSUER_CERT|VERIFY_LEAF)|^CERT_(UNTRUSTED|SIGNATURE_FAILURE)/,
    "No trusted authority has signed it. Get the provider's CA certificate, and name that file in DATABASE_URL: " +
      "?sslmode=verify-full&sslrootcert=/path/to/ca.pem",
  ],
  [/^ERR_TLS_CERT_ALTNAME_INVALID$/, "It is for another host. Give DATABASE_URL a host name that the certificate has."],
  [/^CERT_(HAS_EXPIRED|NOT_YET_VALID)$/, "Check this machine's clock, and that the file in sslrootcert is current."],
];

export function connectionFailure(server: string, error: unknown): SetoffError {
  const code = error instanceof Error && "code" in error ? String(error.code) : "";
  const remedy = CERTIFICATE_REMEDIES.find(([pattern]) => pattern.test(code))?.[1];
  const cause = remedy
    ? `its certificate was refused (${causeOf(error)}). ${remedy}`
    : `${causeOf(error)} (check DATABASE_URL)`;
  return new SetoffError(`cannot connect to ${server}: ${cause}`, {
    code: "ledger_unreachable",
    facts: remedy ? { certificate_error: code } : {},
  });
}

export function causeOf(error: unknown): string {
  const cause = messageOf(error instanceof AggregateError ? error.errors[0] : error);
  return cause.includes("client password must be") ? "it asks for a password and none is given" : cause;
}
