import { createHash, randomBytes } from "node:crypto";
import type { Caller, UserRole } from "../../domain/access.js";
import { SetoffError } from "../../domain/errors.js";
import type { Change } from "../change-ledger.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";

export interface UserRights {
  readonly role: UserRole;
  /** Empty unless it is a member. */
  readonly companies: readonly string[];
}

export interface User extends UserRights {
  readonly id: number;
  readonly email: string;
  readonly created_at: Date;
}

export interface TokenRecord {
  readonly id: number;
  readonly email: string;
  readonly label: string | null;
  readonly created_at: Date;
  readonly revoked_at: Date | null;
}

const USERS = sql`select id, email, role, companies, created_at from setoff_access.users where removed_at is null`;
const TOKENS = sql`
  select tokens.id, email, label, tokens.created_at, revoked_at
  from setoff_access.tokens join setoff_access.users on users.id = user_id where removed_at is null`;
/** It lets scanners for leaked secrets know a token. */
const TOKEN_PREFIX = "setoff_";

/** A token has 256 random bits, so a fast hash is enough. */
function hashOf(token: string): Buffer {
  return createHash("sha256").update(token).digest();
}

export async function callerWithToken(db: Database, token: string): Promise<Caller | null> {
  const holder = sql`select user_id from setoff_access.tokens where sha256 = ${hashOf(token)} and revoked_at is null`;
  return callerOf((await sql<User>`${USERS} and id = (${holder})`.execute(db)).rows[0]);
}

export async function callerWithId(db: Database, id: number): Promise<Caller | null> {
  return callerOf((await sql<User>`${USERS} and id = ${id}`.execute(db)).rows[0]);
}

function callerOf(user: User | undefined): Caller | null {
  if (user === undefined) return null;
  const { id, email, role, companies } = user;
  return { role, userId: id, actor: email, companies: role === "member" ? companies : null };
}

/** It grows with every change to a user or a token. */
export async function accessVersion(db: Database): Promise<number> {
  const { rows } = await sql<{
    count: number;
  }>`select count(*)::integer from journal where subject in ('user', 'token')`.execute(db);
  return rows[0].count;
}

export async function listUsers(db: Database): Promise<User[]> {
  return (await sql<User>`${USERS} order by email`.execute(db)).rows;
}

export async function readUser(db: Database, email: string): Promise<User> {
  const { rows } = await sql<User>`${USERS} and email = ${email}`.execute(db);
  if (rows.length > 0) return rows[0];
  throw new SetoffError(`there is no user ${email}`, { code: "unknown_user", facts: { email } });
}

export async function insertUser(
  { tx, journal }: Change,
  email: string,
  { role, companies }: UserRights,
): Promise<User> {
  const { rows } = await sql`
    insert into setoff_access.users (email, role, companies) values (${email}, ${role}, ${companies}::text[])
    on conflict do nothing returning id`.execute(tx);
  if (rows.length === 0) throw new SetoffError(`${email} is a user already`, { code: "user_exists", facts: { email } });
  await journal([{ subject: "user", subjectId: email, before: null, after: { role, companies } }]);
  return readUser(tx, email);
}

export async function updateUser({ tx, journal }: Change, user: User, { role, companies }: UserRights): Promise<User> {
  const [before, after] = [
    { role: user.role, companies: user.companies },
    { role, companies },
  ];
  if (JSON.stringify(before) === JSON.stringify(after)) return user;
  await sql`update setoff_access.users set role = ${role}, companies = ${companies}::text[] where id = ${user.id}`.execute(
    tx,
  );
  await journal([{ subject: "user", subjectId: user.email, before, after }]);
  return { ...user, ...after };
}

/** Its tokens end with it, and stay ended if the address becomes a user again. */
export async function deleteUser({ tx, journal }: Change, { id, email, role, companies }: User): Promise<void> {
  await sql`update setoff_access.users set removed_at = now() where id = ${id}`.execute(tx);
  await journal([{ subject: "user", subjectId: email, before: { role, companies }, after: null }]);
}

/** The only time that the token itself is seen. */
export async function insertToken(
  { tx, journal }: Change,
  user: User,
  label: string | null,
): Promise<TokenRecord & { token: string }> {
  const token = `${TOKEN_PREFIX}${randomBytes(32).toString("base64url")}`;
  const { rows } = await sql<{ id: number; created_at: Date }>`
    insert into setoff_access.tokens (user_id, sha256, label) values (${user.id}, ${hashOf(token)}, ${label})
    returning id, created_at`.execute(tx);
  await journal([{ subject: "token", subjectId: user.email, before: null, after: { label, role: user.role } }]);
  return { ...rows[0], email: user.email, label, revoked_at: null, token };
}

/** With a user's id, only that user's. */
export async function listTokens(db: Database, userId: number | null): Promise<TokenRecord[]> {
  return (await sql<TokenRecord>`${TOKENS} and user_id = coalesce(${userId}, user_id) order by 1`.execute(db)).rows;
}

/** With a user's id, another's token is as unknown as one that never was. */
export async function endToken({ tx, journal }: Change, id: number, userId: number | null): Promise<TokenRecord> {
  const read = sql<TokenRecord>`${TOKENS} and tokens.id = ${id} and user_id = coalesce(${userId}, user_id)`;
  const [token] = (await read.execute(tx)).rows;
  if (!token) throw new SetoffError(`there is no token ${id}`, { code: "unknown_token", facts: { token_id: id } });
  if (token.revoked_at !== null) return token;
  await sql`update setoff_access.tokens set revoked_at = now() where id = ${id}`.execute(tx);
  await journal([{ subject: "token", subjectId: token.email, before: { id, label: token.label }, after: null }]);
  return (await read.execute(tx)).rows[0];
}
