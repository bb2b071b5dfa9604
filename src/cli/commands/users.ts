import type { Command } from "commander";
import { Option } from "commander";
import { ROLES } from "../../domain/access.js";
import { addUser, listUsers, removeUser, setUser, showCaller } from "../../operations/definitions/users.js";
import type { OutputOf } from "../../operations/invoke.js";
import { dryRunOption } from "../options/common.js";
import { examples, formatTable, printable, printResult } from "../output.js";
import { perform } from "../perform.js";

export function register(program: Command): void {
  const group = program
    .command("users")
    .description("say who may use the server, and in which role")
    .addHelpText("after", examples("setoff users add admin@example.com --role admin", "setoff users list"));
  addRights(group.command("add"), addUser).description("add a user, who can do nothing until given a token");
  addRights(group.command("set"), setUser).description("give a user another role, or other companies");
  group
    .command("list")
    .description("list the users")
    .addHelpText("after", examples("setoff users list"))
    .action(async (_flags: unknown, command: Command) => {
      const { users } = await perform(command, listUsers);
      const rows = users.map(({ email, role, companies }) => [email, role, companies.join(", ")]);
      printResult(command, { users }, () =>
        rows.length > 0 ? formatTable(["User", "Role", "Companies"], rows) : "No users.",
      );
    });
  group
    .command("remove")
    .description("remove a user, and with it all of its tokens")
    .argument("<email>", "the user")
    .addOption(dryRunOption())
    .addHelpText("after", examples("setoff users remove books@example.com"))
    .action(async (email: string, _flags: unknown, command: Command) => {
      const user = await perform(command, removeUser, { email });
      printResult(command, user, () => printable(`${user.email} is removed, and its tokens no longer work.`));
    });
  group
    .command("me")
    .description("say whom the ledger takes you for")
    .addHelpText("after", examples("setoff users me"))
    .action(async (_flags: unknown, command: Command) => {
      const caller = await perform(command, showCaller);
      printResult(command, caller, () => rightsText(caller.actor, caller));
    });
}

function addRights(command: Command, operation: typeof addUser): Command {
  return command
    .argument("<email>", "the user's e-mail address")
    .addOption(new Option("--role <role>", "what the user may do").choices(ROLES).makeOptionMandatory())
    .option("--company <id...>", "the companies that a member acts for")
    .addOption(dryRunOption())
    .addHelpText(
      "after",
      examples(`setoff users ${command.name()} books@example.com --role member --company IT01234567897`),
    )
    .action(async (email: string) => {
      const user = await perform(command, operation, { email });
      printResult(command, user, () => rightsText(user.email, user));
    });
}

function rightsText(name: string, { role, companies }: Omit<OutputOf<typeof showCaller>, "actor">): string {
  return printable(`${name} has the role ${role}${companies?.length ? `, for ${companies.join(", ")}` : ""}.`);
}
