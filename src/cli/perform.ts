import type { Command } from "commander";
import { localServerOf } from "../app/local-server.js";
import { readStoreSettings, type StoreSettings } from "../app/settings.js";
import { UsageError } from "../domain/errors.js";
import { type ListPage, PAGE_ITEMS_MAX } from "../domain/paging.js";
import type { Progress } from "../domain/progress.js";
import type { OutputOf } from "../operations/invoke.js";
import type { MadeFile, Operation, OperationRequest, Uploads, Venue } from "../operations/operation.js";
import { givenOptionsOf } from "./options/setting.js";
import { printNotice, withProgress } from "./progress.js";

/** Runs an operation, here or on a server. */
export type Performer = <Of extends Operation>(
  operation: Of,
  request: OperationRequest,
  save: Venue["save"],
) => Promise<OutputOf<Of>>;

/** The files at these paths, by the field that they are for. A field with no path is left out. */
export function uploadsOf(paths: Readonly<Record<string, string | readonly string[] | undefined>>): Uploads {
  const given = Object.entries(paths).filter(([, path]) => path !== undefined);
  return Object.fromEntries(
    given.map(([field, path]) => [field, [path ?? []].flat().map((one) => ({ name: one, path: one }))]),
  );
}

/** Runs the command's operation. Its input is each flag that has the name of a field, and then `given`. */
export function perform<Of extends Operation>(
  command: Command,
  operation: Of,
  given: object = {},
  { uploads, save = async (): Promise<void> => {} }: { readonly uploads?: Uploads; readonly save?: Venue["save"] } = {},
): Promise<OutputOf<Of>> {
  const request = { input: inputOf(command, operation, given), uploads, dryRun: command.opts().dryRun };
  return withPerformer(command, false, (run) => run(operation, request, save));
}

/** As `perform`, with the files that it made. They are written afterwards, so that the ledger is free by then. */
export async function performForFiles<Of extends Operation>(
  command: Command,
  operation: Of,
  given: object = {},
  uploads?: Uploads,
): Promise<{ output: OutputOf<Of>; files: Iterable<MadeFile> }> {
  let files: Iterable<MadeFile> = [];
  const save = async (made: Iterable<MadeFile>): Promise<void> => {
    files = made;
  };
  return { output: await perform(command, operation, given, { uploads, save }), files };
}

type ItemOf<Of extends Operation> = OutputOf<Of> extends ListPage<infer Item> ? Item : never;

/** Follows a list's pages until it has --limit items, or with no such flag all of them. */
export function performList<Of extends Operation>(
  command: Command,
  operation: Of,
  given: object = {},
): Promise<ListPage<ItemOf<Of>>> {
  const { limit: wanted = Infinity, cursor: first } = command.opts();
  return withPerformer(command, true, async (run) => {
    const items: ItemOf<Of>[] = [];
    for (let cursor = first; ; ) {
      const input = inputOf(command, operation, {
        ...given,
        cursor,
        limit: Math.min(PAGE_ITEMS_MAX, wanted - items.length),
      });
      const page = (await run(operation, { input }, async () => {})) as unknown as ListPage<ItemOf<Of>>;
      items.push(...page.items);
      cursor = page.next_cursor;
      if (cursor === null || items.length === wanted) return { items, next_cursor: cursor };
    }
  });
}

function inputOf(command: Command, { input }: Operation, given: object): object {
  const flags = Object.entries(givenOptionsOf(command)).filter(([field]) => field in input.shape);
  return { ...Object.fromEntries(flags), ...given };
}

/** With `keepsOpen` a ledger here is opened once for all of the work, and otherwise whenever an operation asks. */
function withPerformer<Result>(
  command: Command,
  keepsOpen: boolean,
  work: (run: Performer) => Promise<Result>,
): Promise<Result> {
  const stores = readStoreSettings();
  const { SETOFF_URL: url, SETOFF_TOKEN: token } = process.env;
  if (url && !token)
    throw new UsageError("SETOFF_URL needs SETOFF_TOKEN. An admin makes one with: setoff tokens create EMAIL");
  return withProgress(async (progress) => {
    const server = url && token ? { url, token } : await localServerOf(stores);
    if (server === null) return here(command, { stores, token, progress, keepsOpen }, work);
    const { performerOn } = await import("./remote/performer.js");
    return work(performerOn({ url: server.url, token: token || server.token, actor: stores.actor }, progress));
  });
}

async function here<Result>(
  command: Command,
  {
    stores,
    token,
    progress,
    keepsOpen,
  }: { stores: StoreSettings; token?: string; progress: Progress; keepsOpen: boolean },
  work: (run: Performer) => Promise<Result>,
): Promise<Result> {
  const [{ withContext }, { invoke }, { callerOf }] = await Promise.all([
    import("../app/context.js"),
    import("../operations/invoke.js"),
    import("../app/access/authenticate.js"),
  ]);
  const open: Venue["withLedger"] = (use) =>
    withContext(stores, { command: fullName(command), onWait: printNotice }, use);
  const workWith = async (withLedger: Venue["withLedger"]): Promise<Result> => {
    const caller = await callerOf(withLedger, token || null, stores.actor);
    const venue = { caller, stores, environment: process.env, progress, notify: printNotice, withLedger };
    return work((operation, request, save) => invoke(operation, request, { ...venue, save }));
  };
  return keepsOpen ? open((context) => workWith((use) => use(context))) : workWith(open);
}

/** Such as `proposals confirm`. */
function fullName(command: Command): string {
  return command.parent?.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();
}
