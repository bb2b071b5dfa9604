import type { PaperSettings } from "../../domain/paper-settings.js";
import { PAPER_INVOICES } from "./stage.js";

/** Twice the paper's limit, which its appendix A.5 finds too low at small inclusions. */
const ITERATIONS = 200_000;
const PAPER_TEMPERATURE = 1e-3;
const PAPER_COOLING_RATE = 0.999;
/** A small network has been walked through many times over long before the paper's limit. */
const ITERATIONS_PER_INVOICE_MAX = 200;

export interface Schedule {
  readonly iterations: number;
  temperatureAt(iteration: number): number;
}

/**
 * The paper's temperature and cooling at the paper's size. Beyond it one flip moves α ever less, so the walk is as much
 * cooler, slower and longer. Below it the temperature rises by the square root only, or it would melt the start.
 */
export function scheduleFor(invoiceCount: number, settings: PaperSettings): Schedule {
  const scale = Math.max(1, invoiceCount) / PAPER_INVOICES;
  const stretch = Math.max(1, scale);
  const iterations =
    settings.annealingIterations ??
    Math.min(Math.round(ITERATIONS * stretch), ITERATIONS_PER_INVOICE_MAX * invoiceCount);
  const first = settings.annealingTemperature ?? PAPER_TEMPERATURE / Math.max(scale, Math.sqrt(scale));
  const decay = Math.log(settings.coolingRate ?? PAPER_COOLING_RATE ** (1 / stretch));
  const laws = {
    geometric: (iteration: number): number => first * Math.exp(decay * iteration),
    linear: (iteration: number): number => first * (1 - iteration / iterations),
    logarithmic: (iteration: number): number => first / Math.log2(2 + iteration),
    none: (): number => first,
  };
  return { iterations, temperatureAt: laws[settings.coolingLaw] };
}
