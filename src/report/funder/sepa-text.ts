import anyAscii from "any-ascii";

// The scripts of the EPC's conversion table. In others a sign has several readings, and a wrong one is a wrong name.
const OTHER_SCRIPT = /(?![\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Common}])\p{L}/u;
const TRANSLITERATED = /[\p{L}\p{M}\p{Pd}\p{Pi}\p{Pf}]/gu;
const OUTSIDE_THE_SET = /[^A-Za-z0-9/?:().,'+-]+/g;

/** In the characters that every SEPA bank takes, and cut to length. Null if it cannot be written in them. */
export function sepaText(text: string | null, charactersMax: number): string | null {
  const composed = (text ?? "").replace(/[`´]/g, "'").replace(/[™®©]/g, "").normalize("NFKC");
  if (OTHER_SCRIPT.test(composed)) return null;
  const latin = composed.replace(TRANSLITERATED, (letter) => anyAscii(letter)).replaceAll("&", "+");
  const written = latin.replace(OUTSIDE_THE_SET, " ").trim().slice(0, charactersMax).trimEnd();
  return /[A-Za-z0-9]/.test(written) ? written : null;
}
