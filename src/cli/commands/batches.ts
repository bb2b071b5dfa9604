import { Argument, type Command, Option } from "commander";
import { BATCH_KINDS } from "../../domain/batch.js";
import { batchesText, shownBatchJson, shownBatchText, undoneText } from "../batches-output.js";
import { dryRunOption, inContext } from "../in-context.js";
import { wholeNumber } from "../number-arguments.js";
import { examples, printResult } from "../output.js";
import { noteOption, parseId } from "../proposal-arguments.js";

const useCases = (): Promise<typeof import("../../app/intake/batches.js")> => import("../../app/intake/batches.js");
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
      const { listBatches } = await useCases();
      const batches = await inContext(command, (context) => listBatches(context, command.opts()));
      printResult(command, batches, () => batchesText(batches));
    });
  group
    .command("show")
    .description("show what a batch brought, and what else it changed")
    .addArgument(batchArgument())
    .addHelpText("after", examples("setoff batches show 7"))
    .action(async (id: number, _flags: unknown, command: Command) => {
      const { showBatch } = await useCases();
      const shown = await inContext(command, (context) => showBatch(context, id));
      printResult(command, shownBatchJson(shown), () => shownBatchText(shown));
    });
  group
    .command("undo")
    .description("take back all that a batch did, unless something later rests on it")
    .addArgument(batchArgument())
    .addOption(noteOption())
    .addOption(dryRunOption())
    .addHelpText("after", examples('setoff batches undo 7 --note "wrong file"'))
    .action(async (id: number, { note }: { note?: string }, command: Command) => {
      const { undo } = await useCases();
      const undone = await inContext(command, (context) => undo(context, id, note));
      const { repeated, repeats, notes } = undone;
      printResult(command, { ...shownBatchJson(undone), repeated, also_undone: repeats, notes }, () =>
        undoneText(undone),
      );
    });
}
