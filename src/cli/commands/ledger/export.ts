import type { Command } from "commander";
import { UsageError } from "../../../domain/errors.js";
import { exportLedger } from "../../../operations/definitions/upkeep.js";
import type { MadeFile } from "../../../operations/operation.js";
import { checkWritable, writeWhole } from "../../../report/files/write-whole.js";
import { examples, printable, printResult } from "../../output.js";
import { perform } from "../../perform.js";
import { contentsText } from "../../text/ledger.js";

export function register(parent: Command): void {
  parent
    .command("export")
    .description("write the whole ledger to one file, which setoff ledger import reads")
    .argument("<file>", "replaced only once the export is whole")
    .addHelpText("after", examples("setoff ledger export ledger.gz"))
    .action(async (path: string, _flags: unknown, command: Command) => {
      if (path === "-") throw new UsageError("an export is written whole or not at all, so it needs a file");
      await checkWritable(path);
      const save = async ([[, bytes]]: Iterable<MadeFile>): Promise<void> => writeWhole(path, bytes);
      const contents = { ...(await perform(command, exportLedger, {}, { save })), file: path };
      printResult(command, contents, () => printable(`Exported ${contentsText(contents)} to ${path}.`));
    });
}
