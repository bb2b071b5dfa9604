import { type Command, InvalidArgumentError } from "commander";
import {
  ANNEALING_CHOICES,
  BILATERAL_LIMITS,
  COOLING_LAWS,
  DEFAULT_PAPER_SETTINGS,
  PATH_CRITERIA,
  PATH_INVOICES_MAX,
  type PaperSettings,
} from "../domain/paper-settings.js";
import { numberWhere, parseShare, shareWhere, wholeNumber } from "./number-arguments.js";
import { isSwitchedOn, setting } from "./setting.js";

type AcceptedValues = readonly string[] | ((text: string) => unknown);

const SCALED = "(default: scales with the network)";

// Each flag is its setting's name in kebab case, which is how commander hands it back.
const FLAGS: readonly (readonly [flags: string, description: string, values?: AcceptedValues])[] = [
  [
    "--bilateral-min-amplification <factor>",
    "least amplification of a bilateral settlement, α_min",
    numberWhere((factor) => factor > 1 && factor <= 1e9, "above 1, up to 1e9"),
  ],
  ["--bilateral-max-invoices <count>", "most invoices of a pair searched in full, n_max", wholeNumber(2, 64)],
  ["--bilateral-limit <way>", "beyond n_max, combine the largest invoices or few of any size", BILATERAL_LIMITS],
  ["--bilateral-few-invoices <count>", "how many is few, n_min", wholeNumber(2, 16)],
  ["--bilateral-ordered", "settle the best pairs first, counting net positions"],
  ["--path-criterion <criterion>", "how consecutive amounts are compared", PATH_CRITERIA],
  [
    "--path-min-ratio <ratio>",
    "least ratio of consecutive amounts, r_min",
    shareWhere((ratio) => ratio > 0 && ratio <= 1, "above 0, up to 1"),
  ],
  ["--path-max-difference <amount>", "largest difference of consecutive amounts, d_max", plainDecimal],
  ["--path-min-length <count>", "fewest invoices in a path, s_min", wholeNumber(2, PATH_INVOICES_MAX)],
  ["--path-net-positions", "extend and end paths by net positions"],
  ["--step-edge <count>", `invoices taken from each best-edge ranking ${SCALED}`, wholeNumber(1, 1e9)],
  ["--spreading-share <share>", "share of a net position that spreading may finance, φ", parseShare],
  ["--annealing-choice <choice>", "which invoices annealing may add", ANNEALING_CHOICES],
  ["--annealing-iterations <count>", `iteration limit ${SCALED}`, wholeNumber(0, 1e9)],
  [
    "--annealing-temperature <temperature>",
    `first temperature ${SCALED}`,
    numberWhere((temperature) => temperature >= 0, "of 0 or more"),
  ],
  ["--cooling-law <law>", "how the temperature falls", COOLING_LAWS],
  [
    "--cooling-rate <rate>",
    `factor of geometric cooling ${SCALED}`,
    numberWhere((rate) => rate > 0 && rate < 1, "between 0 and 1"),
  ],
];

export function addPaperOptions(command: Command): Command {
  for (const [flags, description, values] of FLAGS) {
    const option = setting(flags, description).helpGroup("The paper's heuristics:");
    if (typeof values === "object") option.choices(values);
    else if (values) option.argParser(values);
    const standard = DEFAULT_PAPER_SETTINGS[option.attributeName() as keyof PaperSettings];
    command.addOption(values && standard !== null ? option.default(standard) : option);
  }
  return command;
}

export function paperSettingsOf(command: Command): PaperSettings {
  const settings = Object.entries(DEFAULT_PAPER_SETTINGS).map(([name, standard]) => [
    name,
    typeof standard === "boolean" ? isSwitchedOn(command, name) : (command.getOptionValue(name) ?? standard),
  ]);
  return Object.fromEntries(settings);
}

function plainDecimal(text: string): string {
  if (!/^\d{1,15}(\.\d{1,4})?$/.test(text)) throw new InvalidArgumentError("Expected an amount such as 100.00.");
  return text;
}
