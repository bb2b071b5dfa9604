import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { Counter, Gauge, Registry } from "prom-client";
import type { Visit } from "../app/nights/plan.js";
import type { Status } from "../app/status/read-status.js";
import { ATTENTION_KINDS } from "../domain/attention.js";
import { messageOf, SetoffError } from "../domain/errors.js";
import { optionName } from "../domain/option-name.js";

export const LOOPBACK = "127.0.0.1";

export function urlOf({ address, port }: AddressInfo): string {
  return `http://${isIPv6(address) ? `[${address}]` : address}:${port}`;
}

/** What the scheduler last knew, served as /healthz and /metrics. A request never touches the ledger. */
export class Monitor {
  private readonly registry = new Registry();
  private readonly attempts = new Counter({
    name: "setoff_night_attempts_total",
    help: "Attempts at a night by this scheduler.",
    labelNames: ["outcome"],
    registers: [this.registry],
  });
  private readonly healthy = this.gauge("setoff_healthy", "0 when the last night failed or was missed.");
  private readonly working = this.gauge("setoff_night_running", "1 while this scheduler is at work on the ledger.");
  private readonly duration = this.gauge("setoff_night_duration_seconds", "How long its last attempt took.");
  private readonly lastSuccess = this.gauge("setoff_last_success_timestamp_seconds", "When a run last succeeded.");
  private readonly nextAttempt = this.gauge("setoff_next_attempt_timestamp_seconds", "The next night or retry.");
  private readonly readAt = this.gauge("setoff_status_timestamp_seconds", "When setoff_attention was last read.");
  private readonly attention = new Gauge({
    name: "setoff_attention",
    help: "Items that need a person.",
    labelNames: ["kind"],
    registers: [this.registry],
  });
  private state = "ok";
  private beganAt = 0;
  private server: Server | undefined;

  constructor() {
    this.healthy.set(1);
    for (const outcome of ["succeeded", "failed"]) this.attempts.inc({ outcome }, 0);
  }

  begin(): void {
    this.beganAt = performance.now();
    this.working.set(1);
  }

  /** `visit` is null when the ledger could not be reached. */
  end(visit: Visit | null, wakeAt: Date): void {
    const outcome = visit?.outcome ?? "failed";
    this.state = visit?.status.state ?? "failed";
    this.healthy.set(Number(this.isHealthy));
    this.working.set(0);
    this.nextAttempt.set(wakeAt.getTime() / 1000);
    if (visit) this.showAttention(visit.status);
    if (visit?.status.lastSuccessAt) this.lastSuccess.set(visit.status.lastSuccessAt.getTime() / 1000);
    if (outcome === "idle" || outcome === "busy") return;
    this.attempts.inc({ outcome: outcome === "succeeded" ? outcome : "failed" });
    this.duration.set((performance.now() - this.beganAt) / 1000);
  }

  showAttention({ attention, asOf }: Pick<Status, "attention" | "asOf">): void {
    for (const kind of ATTENTION_KINDS) {
      this.attention.set({ kind }, attention.find((found) => found.kind === kind)?.count ?? 0);
    }
    this.readAt.set(asOf.getTime() / 1000);
  }

  /** Returns the address, whose port the system chooses when given 0. */
  async listen(port: number, host = LOOPBACK): Promise<string> {
    this.server = createServer(async (request, response) => {
      const [code, type, body] = await this.answer(request);
      response.writeHead(code, { "content-type": type, "cache-control": "no-store" }).end(body);
    });
    await once(this.server.listen(port, host), "listening").catch((error) => {
      throw new SetoffError(`cannot serve ${optionName("http_port")} ${port} on ${host}: ${messageOf(error)}`, {
        code: "port_unavailable",
        facts: { port, host },
      });
    });
    return urlOf(this.server.address() as AddressInfo);
  }

  close(): void {
    this.server?.close().closeAllConnections();
  }

  private get isHealthy(): boolean {
    return this.state === "ok" || this.state === "running";
  }

  async answer({
    method,
    url = "",
  }: Pick<IncomingMessage, "method" | "url">): Promise<[code: number, type: string, body: string]> {
    if (method !== "GET" && method !== "HEAD") return [405, "text/plain", "Only GET is served.\n"];
    const [path] = url.split("?");
    if (path === "/metrics") return [200, this.registry.contentType, await this.registry.metrics()];
    if (path !== "/healthz") return [404, "text/plain", "Try /healthz or /metrics.\n"];
    return [this.isHealthy ? 200 : 503, "application/json", `${JSON.stringify({ state: this.state })}\n`];
  }

  private gauge(name: string, help: string): Gauge {
    return new Gauge({ name, help, registers: [this.registry] });
  }
}
