import { z } from "../../app/zod.js";
import { type Caller, holds, ROLES } from "../../domain/access.js";
import { canonicalCompanyId } from "../../domain/company-id.js";
import { UsageError } from "../../domain/errors.js";
import { optionName } from "../../domain/option-name.js";
import type * as Users from "../../ledger/access/users.js";
import type { Change } from "../../ledger/change-ledger.js";
import { id, maybeText, text, time, type WithTextTimes, withTextTimes } from "../fields.js";
import { type Call, operation } from "../operation.js";
import { readInScope } from "../read-in-scope.js";

const role = z.enum(ROLES);
const email = text
  .trim()
  .toLowerCase()
  .max(254)
  .regex(/^[^\s@]+@[^\s@]+$/, "expected an e-mail address")
  // Not in the pattern, which the OpenAPI document hands to languages that have no Unicode classes.
  .refine((address) => !/\p{C}/u.test(address), "expected an e-mail address");
const USER = z.object({ id, email: text, role, companies: z.array(text), created_at: time });
const TOKEN = z.object({ id, email: text, label: maybeText, created_at: time, revoked_at: time.nullable() });

const RIGHTS = z.strictObject({
  email,
  role,
  company: z
    .array(text.trim().min(1).max(1_000))
    .max(10_000)
    .default([])
    .describe("The companies that a member acts for."),
});

function rightsOf({ role, company }: z.output<typeof RIGHTS>): Users.UserRights {
  if (role === "member" && company.length === 0)
    throw new UsageError(`a member acts for a company: give ${optionName("company")}`);
  if (role !== "member" && company.length > 0)
    throw new UsageError(`an ${role} sees every company: drop ${optionName("company")}`);
  return { role, companies: [...new Set(company.map(canonicalCompanyId))].sort() };
}

async function changeAccess<Result extends object>(
  { withLedger }: Call,
  action: string,
  work: (change: Change, users: typeof Users) => Promise<Result>,
): Promise<WithTextTimes<Awaited<Result>>> {
  const { change } = await import("../../app/change.js");
  const users = await import("../../ledger/access/users.js");
  return withLedger(async (context) =>
    withTextTimes(await change(context, { action, touchesInvoices: false }, (begun) => work(begun, users))),
  );
}

/** An admin sees everybody's tokens, and others their own. */
function tokenOwnerOf(caller: Caller): number | null {
  return holds(caller, "administer") ? null : caller.userId;
}

export const showCaller = operation({
  name: "users me",
  summary: "Say whose token this is.",
  route: "GET /me",
  kind: "query",
  permission: "own",
  input: z.strictObject({}),
  output: z.object({ actor: text, role: z.enum([...ROLES, "shell"]), companies: z.array(text).nullable() }),
  run: async ({ caller: { actor, role, companies } }) => ({ actor, role, companies }),
});

export const listUsers = operation({
  name: "users list",
  summary: "List the users.",
  route: "GET /users",
  kind: "query",
  permission: "read",
  input: z.strictObject({}),
  output: z.object({ users: z.array(USER) }),
  async run(call) {
    const { listUsers } = await import("../../ledger/access/users.js");
    return { users: (await readInScope(call, listUsers)).map(withTextTimes) };
  },
});

export const addUser = operation({
  name: "users add",
  summary: "Add a user, who can do nothing until given a token.",
  route: "POST /users",
  kind: "change",
  permission: "administer",
  input: RIGHTS,
  output: USER,
  run: (call, input) =>
    changeAccess(call, "add user", (change, users) => users.insertUser(change, input.email, rightsOf(input))),
});

export const setUser = operation({
  name: "users set",
  summary: "Give a user another role, or other companies. It holds from that user's next request.",
  route: "PUT /users/{email}",
  kind: "change",
  permission: "administer",
  input: RIGHTS,
  output: USER,
  run: (call, input) =>
    changeAccess(call, "change user", async (change, users) =>
      users.updateUser(change, await users.readUser(change.tx, input.email), rightsOf(input)),
    ),
});

export const removeUser = operation({
  name: "users remove",
  summary: "Remove a user, and with it all of its tokens.",
  route: "DELETE /users/{email}",
  kind: "change",
  permission: "administer",
  input: z.strictObject({ email }),
  output: USER,
  run: (call, { email }) =>
    changeAccess(call, "remove user", async (change, users) => {
      const user = await users.readUser(change.tx, email);
      await users.deleteUser(change, user);
      return user;
    }),
});

export const createToken = operation({
  name: "tokens create",
  summary: "Make a token for a user. It is shown this once.",
  route: "POST /users/{email}/tokens",
  kind: "change",
  holdsSecret: true,
  isCollected: true,
  permission: "administer",
  input: z.strictObject({ email, label: text.max(200).optional().describe("What it is for.") }),
  output: TOKEN.extend({ token: text.describe("Send it as Authorization: Bearer TOKEN.") }),
  run: (call, { email, label = null }) =>
    changeAccess(call, "create token", async (change, users) =>
      users.insertToken(change, await users.readUser(change.tx, email), label),
    ),
});

export const listTokens = operation({
  name: "tokens list",
  summary: "List your own tokens, or as an admin everybody's.",
  route: "GET /tokens",
  kind: "query",
  permission: "own",
  input: z.strictObject({}),
  output: z.object({ tokens: z.array(TOKEN) }),
  async run(call) {
    const { listTokens } = await import("../../ledger/access/users.js");
    const tokens = await readInScope(call, (tx) => listTokens(tx, tokenOwnerOf(call.caller)));
    return { tokens: tokens.map(withTextTimes) };
  },
});

export const revokeToken = operation({
  name: "tokens revoke",
  summary: "End one of your own tokens, or as an admin anybody's. This never waits for an approval.",
  route: "DELETE /tokens/{id}",
  kind: "change",
  permission: "own",
  input: z.strictObject({ id }),
  output: TOKEN,
  run: (call, { id }) =>
    changeAccess(call, "revoke token", (change, users) => users.endToken(change, id, tokenOwnerOf(call.caller))),
});
