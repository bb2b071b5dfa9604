import { createHash, randomBytes } from "node:crypto";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { unauthenticated } from "../app/access/authenticate.js";
import { type Caller, shellCaller } from "../domain/access.js";
import { SetoffError } from "../domain/errors.js";
import { ACTOR_HEADER } from "../operations/wire.js";
import type { DeskService } from "./desk.js";

/** Requests a minute: for each member, for each other user, and with a wrong token from one address. */
export const RATES = { member: 6_000, staff: 120_000, refused: 60 };
/** Requests that are not yet answered: with one token, and in all. */
const OPEN_REQUESTS_MAX = { ofToken: 100, inAll: 2_000 };

type RateLimit = ReturnType<FastifyInstance["createRateLimit"]>;

/** Lets a request in, or refuses it before its body is read. */
export class Gate {
  /** Stands for the shell, to a command that finds this server holding its ledger. */
  readonly shellToken = randomBytes(32).toString("base64url");
  readonly #callers = new WeakMap<FastifyRequest, Caller>();
  readonly #open = new Map<string, number>();
  #openInAll = 0;
  /** By the hash of their tokens. Null on Postgres, where other processes change users too. */
  readonly #known: Map<string, Caller> | null;
  #accessVersion: number | null = null;

  /** On the embedded ledger callers are remembered, so that a job's progress is answered while the job holds it. */
  constructor(
    private readonly desk: DeskService,
    isEmbedded: boolean,
  ) {
    this.#known = isEmbedded ? new Map() : null;
  }

  /** Call it after each change, before the answer: what it did to a user then holds from the next request. */
  async forgetIfChanged(): Promise<void> {
    if (this.#known === null) return;
    const version = await this.desk.accessVersion().catch(() => null);
    if (version === null || version !== this.#accessVersion) this.#known.clear();
    this.#accessVersion = version;
  }

  /** Null until the request has been let in. */
  callerOf(request: FastifyRequest): Caller | null {
    return this.#callers.get(request) ?? null;
  }

  /** Gives the check for each request. `perMinute` takes the place of both users' rates. */
  checker(app: FastifyInstance, perMinute?: number): (request: FastifyRequest, reply: FastifyReply) => Promise<Caller> {
    const limit = (max: number, keyGenerator: (request: FastifyRequest) => string): RateLimit =>
      app.createRateLimit({ max, timeWindow: 60_000, keyGenerator });
    const byUser = (request: FastifyRequest): string => String(this.callerOf(request)?.userId);
    const [members, staff] = [RATES.member, RATES.staff].map((rate) => limit(perMinute ?? rate, byUser));
    const refused = limit(RATES.refused, ({ ip }) => ip);
    return async (request, reply) => {
      const caller = await this.#identify(request, reply);
      if (caller) this.#callers.set(request, caller);
      const rate = await (caller === null ? refused : caller.companies ? members : staff)(request);
      if (!rate.isAllowed && rate.isExceeded)
        throw tooMany(`more than ${rate.max} requests in a minute`, rate.ttlInSeconds);
      if (caller === null) throw unauthenticated();
      return caller;
    };
  }

  async #identify({ headers }: FastifyRequest, reply: FastifyReply): Promise<Caller | null> {
    const token = /^Bearer +(\S{1,200})$/i.exec(headers.authorization ?? "")?.[1];
    if (token === undefined) return null;
    const hash = hashOf(token);
    this.#countOpen(hash, reply);
    if (hash === hashOf(this.shellToken)) return shellCaller(labelIn(headers[ACTOR_HEADER]));
    const caller = this.#known?.get(hash) ?? (await this.desk.authenticate(token));
    if (caller) this.#known?.set(hash, caller);
    return caller;
  }

  #countOpen(hash: string, reply: FastifyReply): void {
    const add = (step: number): void => {
      const open = (this.#open.get(hash) ?? 0) + step;
      if (open === 0) this.#open.delete(hash);
      else this.#open.set(hash, open);
      this.#openInAll += step;
    };
    if ((this.#open.get(hash) ?? 0) >= OPEN_REQUESTS_MAX.ofToken || this.#openInAll >= OPEN_REQUESTS_MAX.inAll) {
      throw tooMany("too many requests are waiting for their answers", 1);
    }
    if (reply.raw.destroyed) return;
    add(1);
    reply.raw.once("close", () => add(-1));
  }
}

function hashOf(token: string): string {
  return createHash("sha256").update(token).digest("base64");
}

function labelIn(header: string | string[] | undefined): string {
  try {
    return decodeURIComponent(String(header ?? "")) || "shell";
  } catch {
    return "shell";
  }
}

function tooMany(message: string, seconds: number): SetoffError {
  return new SetoffError(message, { code: "too_many_requests", facts: { retry_after: Math.max(1, seconds) } });
}
