import type { PaperSettings } from "../../domain/paper-settings.js";
import { PAPER_INVOICES } from "./stage.js";

const PAPER_ITERATIONS = 100_000;
const PAPER_TEMPERATURE = 1e-3;
const PAPER_COOLING_RATE = 0.999;
/** A small network has been walked through many times over long before the paper's limit. */
const MAX_ITERATIONS_PER_INVOICE = 200;

export interface Schedule {
  readonly iterations: number;
  temperatureAt(iteration: number): number;
}

/**
 * The paper's parameters at the paper's size. One flip moves α in inverse proportion to the number of invoices, and
 * so does the first temperature; a larger network gets as many iterations for each invoice, and cools as much slower.
 */
export function scheduleFor(invoiceCount: number, settings: PaperSettings): Schedule {
  const scale = Math.max(1, invoiceCount) / PAPER_INVOICES;
  const stretch = Math.max(1, scale);
  const iterations =
    settings.annealingIterations ??
    Math.min(Math.round(PAPER_ITERATIONS * stretch), MAX_ITERATIONS_PER_INVOICE * invoiceCount);
  const first = settings.annealingTemperature ?? PAPER_TEMPERATURE / scale;
  const decay = Math.log(settings.coolingRate ?? PAPER_COOLING_RATE ** (PAPER_ITERATIONS / Math.max(1, iterations)));
  const laws = {
    geometric: (iteration: number): number => first * Math.exp(decay * iteration),
    linear: (iteration: number): number => first * (1 - iteration / iterations),
    logarithmic: (iteration: number): number => first / Math.log2(2 + iteration),
    none: (): number => first,
  };
  return { iterations, temperatureAt: laws[settings.coolingLaw] };
}
