import { buffer } from "node:stream/consumers";
import { PDFDocument } from "@cantoo/pdf-lib";
import yazl from "yazl";

export function zip(members, options = {}) {
  const archive = new yazl.ZipFile();
  for (const [name, content] of Object.entries(members)) archive.addBuffer(Buffer.from(content), name, options);
  archive.end();
  return buffer(archive.outputStream);
}

function definite(tag, ...parts) {
  const content = Buffer.concat(parts);
  const hex = content.length.toString(16);
  const length = Buffer.from(hex.length % 2 === 0 ? hex : `0${hex}`, "hex");
  return Buffer.concat([Buffer.from(content.length < 128 ? [tag] : [tag, 0x80 + length.length]), length, content]);
}

function indefinite(tag, ...parts) {
  return Buffer.concat([Buffer.from([tag, 0x80]), ...parts, Buffer.alloc(2)]);
}

/** A CMS envelope with no signer. `content` null makes it detached; `chunkBytes` splits the content as BER may. */
export function envelope(content, { open = false, chunkBytes = 0 } = {}) {
  const constructed = open ? indefinite : definite;
  const id = (hex) => definite(0x06, Buffer.from(hex, "hex"));
  const bytes = Buffer.from(content ?? "");
  const chunks = [];
  for (let start = 0; chunkBytes > 0 && start < bytes.length; start += chunkBytes) {
    chunks.push(definite(0x04, bytes.subarray(start, start + chunkBytes)));
  }
  const octets = chunkBytes > 0 ? constructed(0x24, ...chunks) : definite(0x04, bytes);
  const signedData = constructed(
    0x30,
    definite(0x02, Buffer.from([1])),
    constructed(0x31, constructed(0x30, id("608648016503040201"))),
    constructed(0x30, id("2a864886f70d010701"), ...(content === null ? [] : [constructed(0xa0, octets)])),
    constructed(0x31),
  );
  return constructed(0x30, id("2a864886f70d010702"), constructed(0xa0, signedData));
}

export function base64(content, lineBreak = "") {
  return Buffer.from(content).toString("base64").replace(/.{76}/g, `$&${lineBreak}`);
}

export async function pdf(attachments = {}) {
  const document = await PDFDocument.create();
  document.addPage();
  for (const [name, content] of Object.entries(attachments)) await document.attach(Buffer.from(content), name);
  return Buffer.from(await document.save());
}
