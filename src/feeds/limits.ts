const MEBIBYTE = 2 ** 20;

/** Any one file, archive member or standard input. Tables stream, so this bounds time and disk, not memory. */
export const MAX_FILE_BYTES = 4096 * MEBIBYTE;
/** XML, signed envelopes and PDFs, which are read whole; also all that one PDF may unpack to. */
export const MAX_DOCUMENT_BYTES = 64 * MEBIBYTE;
/** Packed data may grow this many times, or to the floor if that is more. Exports grow 5 to 50 times, bombs 1,000. */
export const MAX_GROWTH = 200;
export const GROWTH_FLOOR_BYTES = 64 * MEBIBYTE;
/** All that one file may unpack to, at every depth. */
export const MAX_UNPACKED_BYTES = 16_384 * MEBIBYTE;
/** Archives, signatures and encodings inside one another. */
export const MAX_WRAPPING_DEPTH = 8;
export const MAX_XML_DEPTH = 100;
/** Elements and attributes of one XML file that are kept, which invoice lines and attachments are not. */
export const MAX_XML_ELEMENTS = 250_000;
/** Any text, tag or comment in XML but a base64 attachment. */
export const MAX_XML_RUN_CHARACTERS = 2 ** 20;
/** A value that is used: a number, an id, a name. */
export const MAX_FIELD_CHARACTERS = 1000;
export const MAX_PDF_SECONDS = 30;

export function mebibytes(bytes: number): string {
  return `${Math.ceil(bytes / MEBIBYTE).toLocaleString("en")} MiB`;
}
