import { type Command, InvalidArgumentError } from "commander";
import {
  DEFAULT_PAPER_SETTINGS,
  PAPER_CHOICES,
  PAPER_RANGES,
  type PaperSettings,
  PLAIN_DIFFERENCE,
} from "../../domain/paper-settings.js";
import { numberIn, shareIn } from "./numbers.js";
import { setting } from "./setting.js";

const SCALED = "(default: scales with the network)";

// Each flag is its setting's name in kebab case, which is how commander hands it back.
const FLAGS = [
  ["--bilateral-min-amplification <factor>", "least amplification of a bilateral settlement, α_min"],
  ["--bilateral-max-invoices <count>", "most invoices of a pair searched in full, n_max"],
  ["--bilateral-limit <way>", "beyond n_max, combine the largest invoices or few of any size"],
  ["--bilateral-few-invoices <count>", "how many is few, n_min"],
  ["--bilateral-ordered", "settle the best pairs first, counting net positions"],
  ["--path-criterion <criterion>", "how consecutive amounts are compared"],
  ["--path-min-ratio <ratio>", "least ratio of consecutive amounts, r_min"],
  ["--path-max-difference <amount>", "largest difference of consecutive amounts, d_max"],
  ["--path-min-length <count>", "fewest invoices in a path, s_min"],
  ["--path-net-positions", "extend and end paths by net positions"],
  ["--step-edge <count>", `invoices taken from each best-edge ranking ${SCALED}`],
  ["--spreading-share <share>", "share of a net position that spreading may finance, φ"],
  ["--annealing-choice <choice>", "which invoices annealing may add"],
  ["--annealing-iterations <count>", `iteration limit ${SCALED}`],
  ["--annealing-temperature <temperature>", `first temperature ${SCALED}`],
  ["--cooling-law <law>", "how the temperature falls"],
  ["--cooling-rate <rate>", `factor of geometric cooling ${SCALED}`],
];

export function addPaperOptions(command: Command): Command {
  for (const [flags, description] of FLAGS) {
    const option = setting(flags, description).helpGroup("The paper's heuristics:");
    const name = option.attributeName() as keyof PaperSettings;
    const parseIn = /<(?:ratio|share)>/.test(flags) ? shareIn : numberIn;
    if (name in PAPER_CHOICES) option.choices(PAPER_CHOICES[name as keyof typeof PAPER_CHOICES]);
    else if (name in PAPER_RANGES) option.argParser(parseIn(PAPER_RANGES[name as keyof typeof PAPER_RANGES]));
    else if (option.required) option.argParser(plainDecimal);
    const standard = DEFAULT_PAPER_SETTINGS[name];
    command.addOption(option.required && standard !== null ? option.default(standard) : option);
  }
  return command;
}

function plainDecimal(text: string): string {
  if (!PLAIN_DIFFERENCE.test(text)) throw new InvalidArgumentError("Expected an amount such as 100.00.");
  return text;
}
