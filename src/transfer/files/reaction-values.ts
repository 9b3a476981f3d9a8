/** Reads what a row says of its reaction: the type, the rate, and how many reactions it stands for. */
import { badInput, PlauditError, quoted } from "../../domain/errors.js";
import {
  checkAccepts,
  checkRate,
  describeRates,
  isOnStep,
  type ReactionType,
} from "../../domain/reaction-types.js";
import type { Ref } from "../../domain/refs.js";
import { inColumn } from "../import/findings.js";
import type { ImportWorkspace } from "../import/run-import.js";
import { shellWord } from "../wording.js";
import { readField, type Binding, type Row } from "./fields.js";
import { directionOf, plainCode, translateFlag } from "./vote-codes.js";

const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
/** Three zeros after a point or a comma could be thousands, so they are not taken. */
const WHOLE_NUMBER = /^\+?\d+([.,]0{1,2})?$/;
/** Each reaction is a stored row. A larger count is more likely a time or an id, mapped by mistake. */
const MAX_COUNT = 10_000_000;
const [LOWEST_RATE, HIGHEST_RATE] = [0.01, 99.99];

export interface ValueOptions {
  /** Each is `VALUE=TYPE`: the reaction type that a value of the type column stands for. */
  readonly translate?: readonly string[];
  /** The type of the rows with a negative rate, which loses its sign. */
  readonly negativeType?: string;
  /** The type of the rows with a rate of zero, which get rate 1. */
  readonly zeroType?: string;
}

function parseRate(text: string): number | undefined {
  if (text === "") return undefined;
  const plain = text.replace(",", ".").replace("\u2212", "-");
  if (DECIMAL.test(plain)) return Number(plain);
  throw badInput(`${quoted(text)} is not a number. Write the rate as 4 or 4.5.`);
}

/** An empty cell counts as 0, because that is what an outer join writes for a reactant with no reactions. */
export function parseCount(text: string, reacter: Ref | null): number {
  if (text === "") return 0;
  if (!WHOLE_NUMBER.test(text)) {
    throw badInput(`${quoted(text)} is not a count. Write a whole number from 0, in digits only.`);
  }
  const count = Number.parseInt(text);
  if (reacter && count > 1) {
    throw badInput(
      `One reacter cannot give ${count} reactions of one type. Use --map rate=COLUMN, or add --set reacter= to leave the reacter out.`,
    );
  }
  if (count <= MAX_COUNT) return count;
  throw new PlauditError(
    "LIMIT_EXCEEDED",
    `A row may count up to ${MAX_COUNT} reactions, and this one has ${text}. Check the column, or split the row.`,
  );
}

/** No type can take a negative rate, a zero or a hundred, so widening the range is not always the remedy. */
function remedyFor(type: ReactionType, rate: number): string {
  const { name, mass, minRate, maxRate, exclusiveGroup } = type;
  const group = exclusiveGroup === null ? "" : ` --exclusive-group ${shellWord(exclusiveGroup)}`;
  if (rate === 0) {
    return (
      "If 0 means not rated, add --skip rate=0. If it is a neutral rating, add --zero-type NAME to store it at " +
      `rate 1, under a type such as this makes: plaudit type add NAME --mass 0${group}`
    );
  }
  const size = Math.abs(rate);
  if (size < LOWEST_RATE || size > HIGHEST_RATE) {
    return (
      `No type takes a rate outside ${LOWEST_RATE} to ${HIGHEST_RATE}. ` +
      "Scale the column, or use --map count=COLUMN if it is a number of reactions."
    );
  }
  const range = `--min-rate ${Math.min(minRate, size)} --max-rate ${Math.max(maxRate, size)}`;
  const anyRate = isOnStep(type, size) ? "" : " --no-rate-step";
  return rate > 0
    ? `Correct it, or widen the range: plaudit type add ${shellWord(name)} --mass=${mass} ${range}${anyRate}`
    : "Add --negative-type NAME to store negative rates without their sign, under a type such as this makes: " +
        `plaudit type add NAME --mass=${-mass} ${range}${group}`;
}

export class ReactionValues {
  private readonly translations = new Map<string, ReactionType>();
  private readonly negativeType: ReactionType | undefined;
  private readonly zeroType: ReactionType | undefined;
  private readonly seen = { typeColumn: false, rate: false };

  constructor(
    private readonly workspace: ImportWorkspace,
    { translate = [], negativeType, zeroType }: ValueOptions,
  ) {
    const { types } = workspace;
    for (const text of translate) {
      const [, value, name] = /^(.*)=(.+)$/s.exec(text) ?? [];
      if (value === undefined || name === undefined) {
        throw badInput(`--translate ${quoted(text)} is not VALUE=TYPE. Write it as --translate 1=Like.`);
      }
      if (this.translations.has(plainCode(value))) {
        throw badInput(`--translate gives ${quoted(value)} twice. Keep one.`);
      }
      this.translations.set(plainCode(value), types.named(name));
    }
    this.negativeType = negativeType === undefined ? undefined : types.named(negativeType);
    this.zeroType = zeroType === undefined ? undefined : types.named(zeroType);
  }

  noteColumns(binding: Binding): void {
    this.seen.typeColumn ||= binding.columns.has("type");
    this.seen.rate ||= binding.has("rate");
  }

  /** For the end of an input that had good rows: refuses a flag that had no column to work on. */
  checkFlagsApplied(): void {
    if (this.translations.size > 0 && !this.seen.typeColumn) {
      throw badInput("--translate reads the type column. Add --map type=COLUMN, in place of any --set type.");
    }
    if ((this.negativeType ?? this.zeroType) && !this.seen.rate) {
      throw badInput("--negative-type and --zero-type read the rate column. Add --map rate=COLUMN.");
    }
  }

  /** An undefined rate keeps the stored one, and is 1 for a new reaction. */
  read(row: Row, reactantType: string): { type: ReactionType; rate: number | undefined } {
    const written = readField(row, "rate", (text) => parseRate(text.trim()));
    const bySign = written === 0 ? this.zeroType : (written ?? 0) < 0 ? this.negativeType : undefined;
    const type = bySign ?? this.typeOf(row);
    readField(row, "type", () => checkAccepts(type, reactantType));
    return inColumn(row.labels.rate ?? "rate", () => {
      if (written !== undefined) {
        return { type, rate: this.checkedRate(type, bySign ? Math.abs(written) || 1 : written) };
      }
      this.checkMayLackRate(type, "rate" in row.values);
      return { type, rate: undefined };
    });
  }

  /** The type whose scale the row's rate is on. Where the sign picks the type, that is the one that --set gives. */
  scaleOf(row: Row, type: ReactionType): ReactionType {
    const isBySign = type === this.negativeType || type === this.zeroType;
    return isBySign && !this.seen.typeColumn ? this.typeOf(row) : type;
  }

  /** The type that the row names, whatever its rate. */
  typeOf(row: Row): ReactionType {
    return readField(row, "type", (text) => this.typeNamed(text));
  }

  private typeNamed(text: string): ReactionType {
    const translated = this.translations.size > 0 ? this.translations.get(plainCode(text)) : undefined;
    try {
      return translated ?? this.workspace.types.named(text);
    } catch (error) {
      if (!(error instanceof PlauditError)) throw error;
      const direction = directionOf(text);
      const flag = translateFlag(
        text,
        direction === "up" ? "Like" : direction === "down" ? "Dislike" : "TYPE",
      );
      const skip = `--skip ${shellWord(`type=${text}`)}`;
      const advice = `If it is a code for one of them, add ${flag}. If it means no vote, add ${skip}`;
      throw new PlauditError(error.code, `${error.message} ${advice}`);
    }
  }

  private checkedRate(type: ReactionType, rate: number): number {
    try {
      return checkRate(type, rate) / 100;
    } catch (error) {
      if (!(error instanceof PlauditError) || error.code !== "RATE_OUT_OF_RANGE") throw error;
      const range = `${describeRates(type)}, the range of ${quoted(type.name)}`;
      throw new PlauditError(error.code, `Rate ${rate} is outside ${range}. ${remedyFor(type, rate)}`);
    }
  }

  private checkMayLackRate({ name, minRate, maxRate }: ReactionType, hasColumn: boolean): void {
    if (minRate === 1 && maxRate === 1) return;
    const remedy = hasColumn
      ? "Fill it in, or leave such rows out with --skip rate="
      : "Add --map rate=COLUMN or --set rate=VALUE.";
    throw badInput(
      `There is no rate, and ${quoted(name)} takes one from ${minRate} to ${maxRate}. ${remedy}`,
    );
  }
}
