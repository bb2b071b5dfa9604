const MEBIBYTE = 2 ** 20;

/** Any one file, archive member or standard input. Tables stream, so this bounds time and disk, not memory. */
export const FILE_BYTES_MAX = 4096 * MEBIBYTE;
/** XML, signed envelopes, PDFs and .xls workbooks, which are read whole; also all that one PDF may unpack to. */
export const DOCUMENT_BYTES_MAX = 64 * MEBIBYTE;
/** Packed data may grow this many times, or to the floor if that is more. Exports grow 5 to 50 times, bombs 1,000. */
export const GROWTH_MAX = 200;
export const GROWTH_FLOOR_BYTES = 64 * MEBIBYTE;
/** All that one file may unpack to, at every depth. */
export const UNPACKED_BYTES_MAX = 16_384 * MEBIBYTE;
/** Archives, signatures and encodings inside one another. */
export const WRAPPING_DEPTH_MAX = 8;
export const XML_DEPTH_MAX = 100;
/** Elements and attributes of one XML file that are kept, which invoice lines and attachments are not. */
export const XML_ELEMENTS_MAX = 250_000;
/** Any text, tag or comment in XML but a base64 attachment. */
export const XML_RUN_CHARACTERS_MAX = 2 ** 20;
/** A value that is used: a number, an id, a name. */
export const FIELD_CHARACTERS_MAX = 1000;
/** Reading one PDF or .xls. */
export const WORKER_SECONDS_MAX = 30;

export function mebibytes(bytes: number): string {
  return `${Math.ceil(bytes / MEBIBYTE).toLocaleString("en")} MiB`;
}
