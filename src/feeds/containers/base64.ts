import { SetoffError } from "../../domain/errors.js";

const ARMOUR = /-----(?:BEGIN|END) [A-Z\d ]{1,40}-----/g;
const NOT_BASE64 = /[^A-Za-z\d+/=\s]|=\s*[^=\s]/;
const CHARACTERS_MIN = 64;

/** What a base64 text, or the start of one, stands for; null when it is not base64. */
export function tryBase64(bytes: Buffer): Buffer | null {
  const text = bytes
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "")
    .replace(ARMOUR, "")
    .trim();
  return text.length < CHARACTERS_MIN || NOT_BASE64.test(text) ? null : Buffer.from(text, "base64");
}

export function decodeBase64(bytes: Buffer): Buffer {
  const decoded = tryBase64(bytes);
  if (decoded === null)
    throw new SetoffError("it starts as base64 but goes on as something else", { code: "unreadable_file" });
  return decoded;
}
