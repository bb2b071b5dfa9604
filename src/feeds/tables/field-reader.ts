import { currencyExponent, DEFAULT_CURRENCY } from "../../domain/currency.js";
import { optionName } from "../../domain/option-name.js";
import type { DateOrder, DecimalMark, TableOptions } from "../../domain/table-options.js";
import { FIELD_CHARACTERS_MAX } from "../limits.js";
import type { ExpectedColumn, TableAmount } from "./columns.js";
import { Ambiguity, type Cell, CellError, type Grid, type NumberCell, type NumberFormat } from "./grid.js";
import type { TableUnits } from "./table-units.js";
import { looksWestern } from "./text/decode.js";
import { plainDecimal, roundedAsShown, type WrittenAmount } from "./values/amount.js";
import { Convention } from "./values/convention.js";
import { currenciesOf, currencyOfName, currencyOfSigns, currencySign } from "./values/currency-sign.js";
import { dateOfCount, dateOfSerial } from "./values/date.js";
import { identifierOfNumber, isSimpleId, readIdentifier } from "./values/identifier.js";
import { AMOUNTS, DATES } from "./values/notations.js";

/** What exports put in a date, amount or currency that has no value. */
export const NO_VALUE = /^(?:[-–—]+|null|none|nil|nan|nat|n\/?a|n\.a\.|\\N|0000-00-00|00[./]00[./]0000)$/i;
const BEYOND_ASCII = /[^\s -~]/;
/** Above this, a float has too few digits left to tell which way its cents round. */
const EXACT_CENTS_MAX = 1e12;
const REMEMBERED_DATES_MAX = 20_000;

/** Reads the cells of one column. */
export class FieldReader {
  readonly amounts: Convention<DecimalMark, WrittenAmount> | null;
  readonly dates: Convention<DateOrder, string> | null;
  /** Whether a value depended on taking the text for Windows-1252. */
  reliedOnGuess = false;
  private readonly knownDates = new Map<string, string>();

  constructor(
    readonly name: string,
    readonly column: ExpectedColumn,
    private readonly grid: Grid,
    private readonly options: TableOptions,
    private readonly units: TableUnits = {},
  ) {
    this.amounts = column.type === "amount" ? new Convention(AMOUNTS, options.decimal) : null;
    this.dates = column.type === "date" ? new Convention(DATES, options.dateOrder) : null;
  }

  /** `rowSign` is from the row's currency column, `headerSign` from this column's header. */
  read(cell: Cell | undefined, rowSign: string | null, headerSign: string | null): string | TableAmount | null {
    const value = typeof cell === "object" ? this.readStored(cell) : this.readWritten(cell?.trim() ?? "");
    if (value === null || value === "") {
      if (this.column.required && !this.column.mayBeEmpty) throw new CellError("has no value");
      return null;
    }
    if (typeof value === "string") return value;
    const { decimal, mark } = value;
    if (mark !== undefined && !this.column.mayBeMarked) throw new CellError("is not an amount");
    const format = typeof cell === "object" && cell.kind === "number" ? cell.format : undefined;
    const currency = this.currencyOf(value.sign, format, rowSign, headerSign);
    if (format === undefined) return { decimal, currency, mark };
    // A formula keeps 1469.1264 where its cell shows 1,469.13, which is what was invoiced.
    const decimals = currencyExponent(currency ?? DEFAULT_CURRENCY);
    const isRounded = format.decimals === decimals && (decimal.split(".")[1]?.length ?? 0) > decimals;
    return {
      decimal: isRounded && Math.abs(Number(decimal)) < EXACT_CENTS_MAX ? roundedAsShown(decimal, decimals) : decimal,
      currency,
      mark,
    };
  }

  private currencyOf(
    cellSign: string | null,
    format: NumberFormat | undefined,
    rowSign: string | null,
    headerSign: string | null,
  ): string | null {
    const given = this.units.currency ?? this.options.currency ?? null;
    if ((rowSign ?? headerSign) !== null) {
      // A cell's format is often applied to a whole column unthinkingly, so the row and the header outrank it. Beside a
      // currency column, `Amount (EUR)` is the amount converted, or mislabelled: neither may pass in silence.
      return currencyOfSigns(
        [rowSign, headerSign, format ? null : cellSign].filter((sign) => sign !== null),
        given,
      );
    }
    if (cellSign === null) {
      if (this.units.doubt !== undefined) throw new Ambiguity(this.units.doubt);
      return given;
    }
    if (format === undefined) return currencyOfSigns([cellSign], given);
    if (this.units.currency !== undefined) return currencyOfSigns([cellSign, this.units.currency], given);
    return currencyOfSigns([cellSign], currenciesOf(cellSign).includes(given ?? "") ? given : format.localCurrency);
  }

  private readWritten(text: string): string | WrittenAmount | null {
    if (text === "") return null;
    if (text.length > FIELD_CHARACTERS_MAX) throw new CellError(`is longer than ${FIELD_CHARACTERS_MAX} characters`);
    const { type } = this.column;
    if (type === "id") return isSimpleId(text) ? text : readIdentifier(this.decoded(text), this.grid.delimiter);
    if (type === "text") return this.decoded(text).replace(/\s+/g, " ");
    const startsWithDigit = text[0] > "0" && text[0] <= "9";
    if (!startsWithDigit && NO_VALUE.test(text)) return null;
    if (this.amounts !== null) return this.amounts.read(text);
    if (this.dates !== null) return this.knownDates.get(text) ?? this.remember(text, this.dates.read(text));
    const sign = currencySign(text) ?? currencyOfName(text);
    if (sign === null) throw new CellError("is not an ISO 4217 currency code");
    return sign;
  }

  private readStored(cell: Exclude<Cell, string>): string | WrittenAmount {
    if (cell.kind === "fault") throw new CellError(cell.fault);
    if (cell.literal.length > FIELD_CHARACTERS_MAX) throw new CellError("has too many digits");
    if (this.amounts !== null) return storedAmount(cell);
    if (this.dates !== null) return storedDate(cell);
    if (this.column.type === "currency") throw new CellError("is not an ISO 4217 currency code");
    return identifierOfNumber(cell);
  }

  private decoded(text: string): string {
    if (!BEYOND_ASCII.test(text)) return text;
    const isGuessed = this.grid.isEncodingGuessed();
    const isUndecodable = this.grid.sheet === null && this.column.type === "id" && text.includes("\ufffd");
    if (isUndecodable || (isGuessed && !looksWestern(text))) {
      throw new Ambiguity(
        `is in an unknown encoding: name it, as in ${optionName("encoding")} windows-1250, macintosh or cp850`,
      );
    }
    this.reliedOnGuess ||= isGuessed;
    return text;
  }

  private remember(text: string, date: string): string {
    if (this.knownDates.size >= REMEMBERED_DATES_MAX) this.knownDates.clear();
    this.knownDates.set(text, date);
    return date;
  }
}

function storedAmount({ literal, format }: NumberCell): WrittenAmount {
  if (format?.isDate) throw new CellError("is a date, not an amount");
  const decimal = plainDecimal(literal);
  if (decimal === null) throw new CellError("is not an amount");
  return { decimal, sign: format?.currencySign ?? null };
}

function storedDate({ literal, format }: NumberCell): string {
  const date = (format?.isDate ? dateOfSerial : dateOfCount)(Number(literal), format?.countsFrom1904 ?? false);
  if (date === null) throw new CellError("is not a date");
  return date;
}
