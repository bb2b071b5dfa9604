import { SetoffError } from "../../../domain/errors.js";
import { numberFormat, readFormats } from "./formats.js";
import type { Parts, Relation } from "./parts.js";
import { checkSheetCount, type Sheet } from "./sheet.js";
import { sheetRows } from "./xlsx-sheet.js";
import { readSharedStrings } from "./xlsx-strings.js";

/** The sheets of an Office Open XML workbook. */
export async function xlsxSheets(parts: Parts): Promise<Sheet[]> {
  const main = parts.has("_rels/.rels") ? targetOf(await parts.relations(""), "officeDocument") : undefined;
  if (main === undefined || !/workbook\d*\.xml$/i.test(main))
    throw new SetoffError("it is a zip, but not an xlsx or ods workbook", { code: "unreadable_table" });
  const relations = await parts.relations(main);
  const listed: { name: string; isHidden: boolean; part: string }[] = [];
  let countsFrom1904 = false;
  await parts.read(main, {
    open(element, attributes) {
      if (element === "workbookPr") countsFrom1904 ||= /^(?:1|true)$/.test(attributes.date1904 ?? "");
      if (element !== "sheet") return;
      const { name = "", state = "visible" } = attributes;
      const relation = relations.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1] ?? "");
      if (relation?.type === "worksheet") listed.push({ name, isHidden: state !== "visible", part: relation.target });
      checkSheetCount(listed.length);
    },
  });
  const [strings, styles] = ["sharedStrings", "styles"].map((type) => targetOf(relations, type));
  const lookups = {
    strings: strings && parts.has(strings) ? await readSharedStrings(parts, strings) : [],
    formats: styles && parts.has(styles) ? await readFormats(parts, styles, countsFrom1904) : [],
    generalFormat: numberFormat("", countsFrom1904),
  };
  return listed.map(({ part, ...sheet }) => ({ ...sheet, rows: sheetRows(parts, part, lookups) }));
}

function targetOf(relations: ReadonlyMap<string, Relation>, type: string): string | undefined {
  return [...relations.values()].find((relation) => relation.type === type)?.target;
}
