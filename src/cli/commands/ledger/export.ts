import type { Command } from "commander";
import { UsageError } from "../../../domain/errors.js";
import { inContext } from "../../in-context.js";
import { contentsJson, contentsText } from "../../ledger-output.js";
import { examples, printable, printResult } from "../../output.js";

export function register(parent: Command): void {
  parent
    .command("export")
    .description("write the whole ledger to one file, which setoff ledger import reads")
    .argument("<file>", "replaced only once the export is whole")
    .addHelpText("after", examples("setoff ledger export ledger.gz"))
    .action(async (path: string, _flags: unknown, command: Command) => {
      if (path === "-") throw new UsageError("an export is written whole or not at all, so it needs a file");
      const { checkWritable, writeWhole } = await import("../../../report/files/write-whole.js");
      const { exportWhole } = await import("../../../app/upkeep/move-ledger.js");
      await checkWritable(path);
      const contents = await inContext(command, (context) => exportWhole(context, (bytes) => writeWhole(path, bytes)));
      printResult(command, contentsJson(path, contents), () =>
        printable(`Exported ${contentsText(contents)} to ${path}.`),
      );
    });
}
