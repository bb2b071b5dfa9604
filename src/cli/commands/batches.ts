import { Argument, type Command, Option } from "commander";
import { BATCH_KINDS } from "../../domain/batch.js";
import { listBatches, showBatch, undoBatch } from "../../operations/definitions/history.js";
import { dryRunOption, noteOption, parseId } from "../options/common.js";
import { wholeNumber } from "../options/numbers.js";
import { examples, printResult } from "../output.js";
import { perform, performList } from "../perform.js";
import { batchesText, shownBatchText, undoneText } from "../text/history.js";

const batchArgument = (): Argument => new Argument("<id>", "the batch, as in setoff batches list").argParser(parseId);

export function register(program: Command): void {
  const group = program
    .command("batches")
    .description("see every ingest, feed pull and import, and take one back")
    .addHelpText("after", examples("setoff batches list", "setoff batches show 7", "setoff batches undo 7 --dry-run"));
  group
    .command("list")
    .description("list batches, the newest first")
    .addOption(new Option("--kind <kind>", "only those of this kind").choices(BATCH_KINDS))
    .option("--limit <count>", "how many to list", wholeNumber(1, 1_000_000), 50)
    .addHelpText("after", examples("setoff batches list --kind payments"))
    .action(async (_flags: unknown, command: Command) => {
      const { items } = await performList(command, listBatches);
      printResult(command, items, () => batchesText(items));
    });
  group
    .command("show")
    .description("show what a batch brought, and what else it changed")
    .addArgument(batchArgument())
    .addHelpText("after", examples("setoff batches show 7"))
    .action(async (id: number, _flags: unknown, command: Command) => {
      const shown = await perform(command, showBatch, { id });
      printResult(command, shown, () => shownBatchText(shown));
    });
  group
    .command("undo")
    .description("take back all that a batch did, unless something later rests on it")
    .addArgument(batchArgument())
    .addOption(noteOption())
    .addOption(dryRunOption())
    .addHelpText("after", examples('setoff batches undo 7 --note "wrong file"'))
    .action(async (id: number, _flags: unknown, command: Command) => {
      const undone = await perform(command, undoBatch, { id });
      printResult(command, undone, () => undoneText(undone));
    });
}
