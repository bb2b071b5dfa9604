import { symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SetoffError } from "../../src/domain/errors.js";
import { signedContent } from "../../src/feeds/containers/signed-envelope.js";
import { inspectFiles, readAll, readOne, readPaths, writeFiles } from "./support/reading.js";
import { cii, fattura, ubl } from "./support/samples.js";
import { base64, envelope, pdf, zip } from "./support/wrappers.js";

const envelopeShapes = fc.record({ open: fc.boolean(), chunkBytes: fc.nat(300) });
const outcomes = (documents) => documents.map(({ source, kind }) => `${basename(source)} ${kind}`);

describe("a signed envelope", () => {
  it("gives back any content, in DER or in chunks of BER", () => {
    const property = fc.property(fc.uint8Array({ maxLength: 2000, size: "max" }), envelopeShapes, (content, shape) => {
      expect(signedContent(envelope(content, shape)).equals(content)).toBe(true);
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });

  it("gives all of its content or a plain error when it is cut anywhere", () => {
    const content = Buffer.from(fattura());
    const property = fc.property(envelopeShapes, fc.nat(), (shape, place) => {
      const whole = envelope(content, shape);
      let result: unknown;
      try {
        result = signedContent(whole.subarray(0, place % whole.length));
      } catch (error) {
        result = error;
      }
      expect(result instanceof SetoffError || content.equals(result as Buffer)).toBe(true);
    });
    fc.assert(property, { seed: 4, numRuns: 1000 });
  });

  it("fails only with a plain error when any byte of it is changed", () => {
    const property = fc.property(envelopeShapes, fc.nat(), fc.nat(255), (shape, place, value) => {
      const bytes = envelope("<a>content</a>", shape);
      bytes[place % bytes.length] = value;
      try {
        expect(signedContent(bytes).length).toBeLessThan(bytes.length);
      } catch (error) {
        expect(error).toBeInstanceOf(SetoffError);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 2000 });
  });

  it.each([true, false])("says when it is a detached signature", async (open) => {
    expect((await readOne(envelope(null, { open }))).reason).toContain("detached signature");
  });
});

describe("wrappings", () => {
  it("are undone in any order, whatever the file is called", async () => {
    const layer = fc.oneof(
      envelopeShapes.map((shape) => (content) => envelope(content, shape)),
      fc.constantFrom("", "\n", "\r\n").map((lineBreak) => (content) => base64(content, lineBreak)),
      fc.constant((content) => `-----BEGIN PKCS7-----\n${base64(content, "\n")}\n-----END PKCS7-----\n`),
      fc.constant((content) => gzipSync(content)),
      fc.boolean().map((compress) => (content) => zip({ "folder/member.bin": content }, { compress })),
    );
    const property = fc.asyncProperty(fc.array(layer, { maxLength: 6 }), async (layers) => {
      let content: string | Buffer = fattura();
      for (const wrap of layers) content = await wrap(content);
      expect(await readOne(content)).toMatchObject({ kind: "debt", amount: 61000n });
    });
    await fc.assert(property, { seed: 4, numRuns: 150 });
  });

  it("never give another amount when a bit of a zip or gzip is flipped", async () => {
    const archives = [
      gzipSync(fattura()),
      await zip({ "a.xml": fattura() }),
      await zip({ "a.xml": fattura() }, { compress: false }),
    ];
    const property = fc.asyncProperty(
      fc.constantFrom(...archives),
      fc.nat(),
      fc.nat(7),
      async (archive, place, bit) => {
        const bytes = Buffer.from(archive);
        bytes[place % bytes.length] ^= 1 << bit;
        const documents = await readAll(bytes);
        expect(documents.length).toBeGreaterThan(0);
        for (const { amount } of documents) expect([null, 61000n]).toContain(amount);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 200 });
  });
});

describe("a zip", () => {
  it("gives every member one outcome, and goes on after a bad one", async () => {
    const archive = await zip({
      "cut.xml": fattura().slice(0, 500),
      "2026/good.xml": fattura(),
      "empty.xml": "",
      "readme.txt": "Exported on Monday, with love.\n",
      "logo.png": Buffer.from("89504e470d0a1a0a0000", "hex"),
      "copy.html": "<!DOCTYPE html><html></html>",
      "__MACOSX/._good.xml": Buffer.from("0005160700020000", "hex"),
      "other.xml": "<Finvoice/>",
      "inner.zip": await zip({ "deep.xml": ubl() }),
    });
    const documents = await readAll(archive);
    expect(outcomes(documents)).toEqual([
      "cut.xml error",
      "good.xml debt",
      "empty.xml error",
      "readme.txt no-debt",
      "logo.png no-debt",
      "copy.html no-debt",
      "._good.xml no-debt",
      "other.xml error",
      "deep.xml debt",
    ]);
    expect(documents.at(-1).source).toMatch(/input!\/inner\.zip!\/deep\.xml$/);
  });

  it("notices a changed figure by its checksum", async () => {
    const archive = await zip({ "a.xml": fattura() }, { compress: false });
    archive.write("900.00", archive.indexOf("500.00"));
    expect((await readOne(archive)).reason).toContain("checksum");
  });

  it("reads a member too large to keep in memory", async () => {
    const attachment = `<Allegati><Attachment>${"QUJD".repeat(2_500_000)}</Attachment></Allegati>`;
    expect((await readOne(await zip({ "a.xml": fattura({ payments: attachment }) }))).amount).toBe(61000n);
  });

  it("is an error when cut short, and no debt when empty", async () => {
    expect((await readOne((await zip({ "a.xml": fattura() })).subarray(0, 300))).reason).toContain("cut short");
    expect((await readOne(await zip({}))).kind).toBe("no-debt");
  });
});

describe("a folder", () => {
  it("is read in order of name, once, even if a link leads back into it", async () => {
    const folder = writeFiles({ "b/two.xml": ubl(), "a.xml": fattura() });
    symlinkSync(folder, join(folder, "b/loop"));
    symlinkSync(join(folder, "gone"), join(folder, "c.xml"));
    expect(outcomes(await readPaths([folder]))).toEqual(["a.xml debt", "two.xml debt", "c.xml error"]);
  });
});

describe("a PDF", () => {
  it("is read by its attached invoice, and is never passed over without one", async () => {
    const { json, stderr } = await inspectFiles({
      "hybrid.pdf": await pdf({ "earlier.xml": cii({ amount: "1" }), "factur-x.xml": cii(), "notes.txt": "hello" }),
      "signed.p7m": envelope(await pdf({ "invoice.xml": ubl() })),
      "plain.pdf": await pdf(),
      "export.zip": await zip({ "copy.pdf": await pdf() }),
      "cut.pdf": (await pdf({ "factur-x.xml": cii() })).subarray(0, 400),
    });
    expect(json().map(({ kind, amount }) => `${kind} ${amount}`)).toEqual([
      "debt 119.00",
      "debt 119.00",
      "error null",
      "held null",
      "error null",
    ]);
    expect(stderr).toBe("");
  });
});
