import { SetoffError } from "../../domain/errors.js";

// The few fields of CMS (RFC 5652) that lead to the signed content are walked by hand. Certificates and signatures
// are never decoded, so an odd one cannot make an invoice unreadable, and nothing is allocated but the result.
const SIGNED_DATA_ID = Buffer.from("06092a864886f70d010702", "hex");
const INTEGER = 0x02;
const OCTET_STRING = 0x04;
const OBJECT_ID = 0x06;
const SEQUENCE = 0x30;
const SET = 0x31;
const EXPLICIT = 0xa0;
const CONSTRUCTED = 0x20;
const INDEFINITE = 0x80;
const NESTING_MAX = 16;

interface Value {
  readonly tag: number;
  readonly start: number;
  /** Null when the value runs up to an end mark. */
  readonly end: number | null;
}

export function isSignedEnvelope(head: Buffer): boolean {
  if (head[0] !== SEQUENCE) return false;
  const start = head[1] > INDEFINITE ? 2 + head[1] - INDEFINITE : 2;
  return head.subarray(start, start + SIGNED_DATA_ID.length).equals(SIGNED_DATA_ID);
}

/** The file inside a `.p7m` envelope, DER or BER. The signature is not verified. */
export function signedContent(bytes: Buffer): Buffer {
  let position = 0;
  const enter = (tag: number): void => {
    position = expect(bytes, position, tag).start;
  };
  const skip = (tag: number): void => {
    position = walk(bytes, expect(bytes, position, tag), () => {}, 0);
  };
  enter(SEQUENCE); // ContentInfo
  skip(OBJECT_ID);
  enter(EXPLICIT);
  enter(SEQUENCE); // SignedData
  skip(INTEGER);
  skip(SET);
  const encapsulated = expect(bytes, position, SEQUENCE);
  enter(SEQUENCE);
  skip(OBJECT_ID);
  if (position === encapsulated.end || bytes[position] === 0) {
    throw new SetoffError("it is a detached signature, which holds no document", { code: "unreadable_file" });
  }
  enter(EXPLICIT);
  return joinChunks(bytes, valueAt(bytes, position));
}

function joinChunks(bytes: Buffer, whole: Value): Buffer {
  const content = Buffer.allocUnsafe(bytes.length);
  let size = 0;
  const append = ({ tag, start }: Value, end: number): void => {
    if (tag !== OCTET_STRING) throw damaged();
    size += bytes.copy(content, size, start, end);
  };
  walk(bytes, whole, append, 0);
  return content.subarray(0, size);
}

/** Visits the primitive values within `value`, and gives the position after it. */
function walk(bytes: Buffer, value: Value, visit: (leaf: Value, end: number) => void, depth: number): number {
  if (depth > NESTING_MAX) throw damaged();
  if ((value.tag & CONSTRUCTED) === 0) {
    if (value.end === null) throw damaged();
    visit(value, value.end);
    return value.end;
  }
  let position = value.start;
  const isOver = (): boolean =>
    value.end === null ? bytes[position] === 0 && bytes[position + 1] === 0 : position >= value.end;
  while (!isOver()) position = walk(bytes, valueAt(bytes, position), visit, depth + 1);
  if (value.end !== null && position !== value.end) throw damaged();
  return value.end ?? position + 2;
}

function expect(bytes: Buffer, position: number, tag: number): Value {
  const value = valueAt(bytes, position);
  if (value.tag !== tag) throw damaged();
  return value;
}

function valueAt(bytes: Buffer, position: number): Value {
  if (position + 2 > bytes.length) throw damaged();
  const [tag, first] = [bytes[position], bytes[position + 1]];
  if (first === INDEFINITE) return { tag, start: position + 2, end: null };
  const lengthBytes = first > INDEFINITE ? first - INDEFINITE : 0;
  const start = position + 2 + lengthBytes;
  if (lengthBytes > 6 || start > bytes.length) throw damaged();
  const end = start + (lengthBytes === 0 ? first : bytes.readUIntBE(position + 2, lengthBytes));
  if (end > bytes.length) throw damaged();
  return { tag, start, end };
}

function damaged(): SetoffError {
  return new SetoffError("the signed (.p7m) envelope is damaged or cut short", { code: "unreadable_file" });
}
