// What release f3c8fc7 was given. It starts with all that the first release was, and goes on to what it added.
// A change here takes a new run of make-fixtures.js.
import * as first from "../1e47035/story.js";
import { table } from "../story-files.js";

const INVOICES = "id,debtor,creditor,amount,currency,issue_date,due_date";
const CUSTOMERS = "Invoice No,Customer,Invoice Date,Open Amount,Currency";

export const FILES = {
  ...first.FILES,
  "addresses.csv": table("company,town,country", "FARM,Leeds,GB"),
  "group.csv": table(
    "company,name,member,settlement_currency,iban,account_currency,account_number,clearing_code,cash,credit_limit,currency,street,town,country",
    "NORD,Nord AG,yes,CHF,CH9300762011623852957,,,,640.00,,CHF,Seeweg 1,Bern,CH",
    "WEST,West Ltd,yes,GBP,GB29NWBK60161331926819,,,,,900.00,GBP,1 Mill Lane,Leeds,GB",
    "OVER,Over Inc.,yes,USD,,USD,123456789,USABA021000021,,,,1 Main Street,Dayton,US",
    "Nord,Another Nord,no,,,,,,,5.00,CHF,,,",
    "BAD,Bad Bank,no,,DE00370400440532013000,,,,,,,,,",
  ),
  "in-wrong-currency.csv": table(INVOICES, "W1,NORD,WEST,1000.00,USD,2026-07-01,"),
  "july.csv": table(
    INVOICES,
    "N1,NORD,WEST,1000.00,CHF,2026-07-01,2026-07-31",
    "N2,WEST,OVER,700.00,GBP,2026-07-02,2026-07-31",
    "N3,OVER,NORD,300.00,CHF,2026-07-03,2026-07-31",
    "N4,OVER,WEST,55.55,GBP,2026-07-04,2026-07-31",
  ),
  "august.csv": table(
    INVOICES,
    "S1,NORD,WEST,500.00,CHF,2026-08-01,2026-08-31",
    "S2,WEST,OVER,380.00,CHF,2026-08-02,2026-08-31",
    "S3,OVER,NORD,350.00,CHF,2026-08-03,2026-08-31",
  ),
  "likely-duplicate.csv": table(INVOICES, "S-3,OVER,NORD,350.00,CHF,2026-08-03,2026-08-31"),
  "rates.csv": table("currency,rate", "CHF,1.0625", "GBP,1.1712", "USD,0.9217"),
  "cash.csv": table("company,cash,currency", "WEST,10.00,CHF", "NOBODY,1.00,CHF"),
  "limits.csv": table("company,limit", "mill,2000.00", "nord,2000.00", "NOBODY,1.00"),
  "pay-ins.csv": table(
    "reference,amount,id,date",
    "RF8210C9P,100.00,BANK-1,2026-08-03",
    "no reference,5.00,BANK-2,2026-08-03",
  ),
  "more-repayments.csv": table("reference,company,amount,currency", "TR-2,MILL,5.00,EUR", "TR-3,MILL,99999.00,EUR"),
  "late-payments.csv": table("invoice,creditor,amount,payment_id,paid_on", "N1,WEST,1000.00,P9,2026-08-05"),
  "customers-september.csv": table(
    CUSTOMERS,
    "L-001,WEST,2026-09-01,200.00,SEK",
    "L-002,WEST,2026-09-02,150.00,SEK",
    "L-003,OVER,2026-09-03,90.00,SEK",
    "L-004,WEST,2026-09-04,75.00,SEK",
  ),
  "customers-october.csv": table(
    CUSTOMERS,
    "L-001,WEST,2026-09-01,200.00,SEK",
    "L-002,WEST,2026-09-02,110.00,SEK",
    "L-004,WEST,2026-09-04,75.00,SEK",
    "L-005,OVER,2026-10-05,60.00,SEK",
  ),
  "vendors-october.csv": table(
    "Invoice No,Vendor,Invoice Date,Open Amount,Currency",
    "L1,NORD,2026-09-01,200.00,SEK",
    "L2,NORD,2026-09-02,120.00,SEK",
    "V-77,NORD,2026-09-04,75.00,SEK",
  ),
  "odd.csv": table("Ref;From;To;Sum;On;Kind;Memo", "O1;WEST;Over;1.200,50;03/11/2026;bill;x"),
  "more-aliases.csv": table("alias,company", "Over,OVER", "SELF,SELF"),
};

const FUNDER = "--funder-name Funder --funder-iban DE89370400440532013000";
const OPERATOR = [
  "--operator-name Centre --operator-iban NL91ABNA0417164300 --operator-bic ABNANL2A",
  "--operator-account GBP=GB82WEST12345698765432 --operator-street Kade --operator-postcode 3511",
  "--operator-town Utrecht --operator-region UT --operator-country NL --contact netting@example.com",
].join(" ");
const ODD_TABLE = [
  "--map id=Ref --map debtor=From --map creditor=To --map amount=Sum --map issue_date=On --map type=Kind",
  "--words bill=invoice --ignore-columns Memo --decimal , --date-order dmy --encoding utf-8 --currency NOK",
].join(" ");
const ACROSS_CURRENCIES = "--rates rates.csv --base-currency EUR";
const JULY = "--issued-from 2026-07-01 --issued-until 2026-07-31 --due-from 2026-07-01 --due-until 2026-07-31";
const PAPER_SETTINGS = [
  "--bilateral-min-amplification 2 --bilateral-max-invoices 8 --bilateral-few-invoices 4 --bilateral-ordered",
  "--path-min-ratio 0.5 --path-max-difference 100 --path-min-length 2 --path-net-positions --step-edge 2",
  "--spreading-share 0.5 --annealing-iterations 50 --annealing-temperature 1 --cooling-rate 0.9",
].join(" ");

const withDryRun = (line) => [`${line} --dry-run`, line];

/** The story pays a British bank. The first release wrote that payout with no addresses, against the scheme's rules. */
export const SETTINGS = { SETOFF_FUNDER_TOWN: "Köln", SETOFF_FUNDER_COUNTRY: "DE", SETOFF_ACTOR: "anna" };
export const AS_FIRST_RELEASE = [...first.STORY, "companies import addresses.csv", ...first.QUESTIONS];

/** It leaves 1, 2, 10 and 12 confirmed, 11 reversed, 5 published, 7, 8 and 14 proposed, and 3, 6 and 13 pruned. */
export const BEYOND_FIRST_RELEASE = [
  ...first.AFTERWARDS,

  ...withDryRun("companies import group.csv"),
  ...withDryRun("ingest in-wrong-currency.csv"),
  ...withDryRun("batches undo 19 --note dollars"),
  "ingest july.csv august.csv",
  "ingest likely-duplicate.csv",
  "documents release 13 --dry-run",

  `run --netting ${ACROSS_CURRENCIES} ${JULY} --members-only --min-amount 1 --max-amount 5000 --out netted.csv`,
  ...withDryRun("proposals publish 9"),
  `proposals export 9 --out notices --objections-until 2026-07-28 --settlement-date 2026-07-31 ${OPERATOR}`,
  ...withDryRun("invoices dispute N4 --creditor WEST --reason late"),
  "status",
  "proposals confirm 9",
  "proposals withdraw 9 --changed --note disputed",
  ...withDryRun("proposals confirm 10"),
  `proposals export 10 --out notices --execution-date 2099-07-31 ${OPERATOR}`,
  ...withDryRun("pay-ins import pay-ins.csv"),
  "proposals reverse 10",
  ...withDryRun("invoices reopen N4"),
  ...withDryRun("payments import late-payments.csv"),

  "run --goal CHF=inclusion:1 --cash cash.csv --limits limits.csv --max-exposure 5000 --overdue-first --breadth --seed 2",
  "proposals confirm 11",
  `proposals export 11 --out outbox --company NORD ${FUNDER}`,
  ...withDryRun("proposals reverse 11 --note mistaken"),
  "run --inclusion 1 --currencies CHF",
  "proposals confirm 12",
  ...withDryRun("loans repay 12 --company NORD --reference TR-4"),
  ...withDryRun("loans import more-repayments.csv"),

  "ingest customers-september.csv --receivables-of NORD --open-items --as-of 2026-09-30",
  ...withDryRun("ingest customers-october.csv --receivables-of NORD --open-items --as-of 2026-10-31 --force"),
  "ingest vendors-october.csv --payables-of WEST --invoice-sign positive --open-items --as-of 2026-10-31",
  "ingest customers-september.csv --receivables-of NORD --open-items --as-of 2026-09-30 --force",
  "run --inclusion 1 --currencies SEK --matched-only",
  "run --budget 70 --currencies SEK",

  `inspect odd.csv ${ODD_TABLE} --save-profile odd.json`,
  "ingest odd.csv --profile odd.json",
  ...withDryRun("aliases import more-aliases.csv"),
  "invoices cancel O1 --dry-run",
  "documents dismiss 7 --dry-run",
  "feed pull --folder drop --quiet-seconds 0 --full",

  ...withDryRun("status dismiss rejected_row --all --note known"),
  ...withDryRun("status restore rejected_row --all"),
  "status dismiss overpayment --all",
  "proposals cancel 14 --dry-run",
  ...withDryRun("prune --older-than 0"),

  "batches list",
  "batches list --kind documents --limit 2",
  "batches show 19",
  "batches show 1",
  "companies list",
  "companies list --members",
  "documents list",
  "loans list",
  "pay-ins list",
  "pay-ins list 10",
  "proposals list --status confirmed --currency EUR --limit 5",
  "proposals show 3",
  "proposals show 10",
  "proposals show 11",
  "proposals verify 10",
  "proposals verify 3",
  "reconcile",
  "reconcile --company NORD --out differences.csv",
  "report 10 --out netting.html --no-frontier",
  "status --cron @daily --time-zone Europe/Rome",
  "inspect customers-october.csv --receivables-of NORD",
  `solve july.csv --netting ${ACROSS_CURRENCIES}`,
  "solve august.csv --budget 200 --cash cash.csv --limits limits.csv --default-limit 500 --time-limit 60 --threads 1",
  `solve august.csv --inclusion 50% --strategy paper-remove ${PAPER_SETTINGS}`,
  "frontier --currencies SEK --inclusions 1 --paper --limits limits.csv --out frontier.csv --svg frontier.svg --threads 1",
  "batches undo 1",
  "ingest nowhere.csv",
  "sql select(nothing)",
  "ledger export ledger.gz",
];

export const LINES = [...AS_FIRST_RELEASE, ...BEYOND_FIRST_RELEASE];

/** Certificates of the second format, which lists the invoices that no answer can settle. */
export const CERTIFICATES = [
  { proof: "enumeration of what is not ruled out", count: 12, settings: { budget: "10.00" } },
  { proof: "branch and cut", count: 410, settings: { budget: "30.00" } },
  { proof: "cases of what limits do not rule out", count: 410, settings: { inclusion: 0.3, defaultLimit: "20.00" } },
];

/** For an empty ledger, once LINES have run. */
export const ON_EMPTY_LEDGER = [...withDryRun("ledger import ledger.gz"), "ledger import ledger.gz --dry-run"];
