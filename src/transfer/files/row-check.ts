/** Checks the rows of a CSV or JSON Lines file by the API's rules, and stages the good ones. */
import type BetterSqlite from "better-sqlite3";
import { badInput, PlauditError, quoted } from "../../domain/errors.js";
import { NO_EXTRA } from "../../domain/extra-columns.js";
import { checkAccepts, checkRate, type ReactionType } from "../../domain/reaction-types.js";
import {
  canonicalKey,
  checkGroup,
  checkName,
  DEFAULT_REACTER_TYPE,
  ERASED_TYPE,
  type Ref,
} from "../../domain/refs.js";
import { checkCreatedAt } from "../../domain/time.js";
import { DateReader, type DateOptions } from "../dates.js";
import { inColumn } from "../findings.js";
import type { Intake } from "../intake.js";
import type { ClosedRefs } from "./closed-refs.js";
import type { Binding, Field, Row } from "./fields.js";
import { Lookalikes } from "./lookalikes.js";

const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
const MAX_UNUSED_COLUMNS = 100;

function read<Value>({ values, labels }: Row, field: Field, parse: (text: string) => Value): Value {
  return inColumn(labels[field] ?? field, () => parse(values[field] ?? ""));
}

export class RowCheck {
  readonly unusedColumns = new Set<string>();
  /** Reactions that name no reacter. */
  nameless = 0;
  private readonly dates: DateReader;
  private readonly lookalikes: Lookalikes;
  private readonly hold: BetterSqlite.Statement;
  private firstHeld: { line: number; text: string } | undefined;

  constructor(
    private readonly intake: Intake,
    private readonly closed: ClosedRefs,
    options: DateOptions,
  ) {
    this.dates = new DateReader(options);
    this.lookalikes = new Lookalikes(intake.findings);
    // Rows whose date cannot be read until a later one shows whether the day or the month comes first.
    intake.scratch.exec("CREATE TABLE held (line INTEGER PRIMARY KEY, row TEXT)");
    this.hold = intake.scratch.prepare("INSERT INTO held VALUES (?, ?)");
  }

  noteColumns({ unused, lacksReacter }: Binding): void {
    for (const name of unused) if (this.unusedColumns.size < MAX_UNUSED_COLUMNS) this.unusedColumns.add(name);
    if (!lacksReacter) return;
    this.intake.findings.warn(
      "no reacter",
      "Rows with no reacter column only register reactants. If they are reactions, add --map reacter=COLUMN.",
    );
  }

  /** Takes the row that `get` gives, or records why it cannot. */
  row(line: number, get: () => Row): void {
    const { findings } = this.intake;
    try {
      if (this.stage(get())) findings.rows++;
    } catch (error) {
      if (!(error instanceof PlauditError)) throw error;
      findings.refuse({ line }, error);
    }
  }

  /** For the end of the input: takes the rows that had to wait. */
  finish(): void {
    this.dates.checkOrder(this.firstHeld);
    const held = this.intake.scratch.prepare<[], { line: number; row: string }>(
      "SELECT * FROM held ORDER BY line",
    );
    for (const { line, row } of held.iterate()) this.row(line, () => JSON.parse(row) as Row);
  }

  /** False when the row has to wait. */
  private stage(row: Row): boolean {
    const { line, values } = row;
    const reactant = this.ref(row, "reactant", values.reactant_type ?? "");
    const group = values.group ? read(row, "group", checkGroup) : undefined;
    const date = values.created_at?.trim();
    const createdAt = date ? read(row, "created_at", () => this.time(date)) : undefined;
    if (date && createdAt === undefined) {
      this.firstHeld ??= { line, text: date };
      this.hold.run(line, JSON.stringify(row));
      return false;
    }

    const { staging, types } = this.intake;
    if (values.reacter === undefined) {
      staging.addReactant(line, { reactant, group, createdAt, extra: NO_EXTRA });
      return true;
    }
    read(row, "reactant", () => this.closed.check("reactant", reactant));
    const reacter = this.reacter(row);
    const type = read(row, "type", (name) => types.named(name));
    read(row, "type", () => checkAccepts(type, reactant.type));
    const rate = read(row, "rate", (text) => this.rate(type, text.trim(), "rate" in values));
    staging.addReaction({ position: line, reacter, reactant, group, type, rate, createdAt, extra: NO_EXTRA });
    if (!values.reacter) this.nameless++;
    return true;
  }

  private ref(row: Row, role: "reactant" | "reacter", typeName: string): Ref {
    const keyType = this.intake.layout[`${role}Key`].type;
    const key = read(row, role, (text) => canonicalKey(text, keyType, `${role} key`));
    const type = read(row, `${role}_type`, () => checkName(typeName, `${role} type`));
    this.lookalikes.key(key, row.line);
    this.lookalikes.type(type, row.line);
    return { type, key };
  }

  private reacter(row: Row): Ref | null {
    const { reacter, reacter_type, reacter_alias } = row.values;
    if (reacter) {
      const ref = this.ref(row, "reacter", reacter_type || DEFAULT_REACTER_TYPE);
      return read(row, "reacter", () => this.closed.check("reacter", ref));
    }
    if (!reacter_alias) return null;
    return {
      type: ERASED_TYPE,
      key: read(row, "reacter_alias", (it) => canonicalKey(it, "string", "alias")),
    };
  }

  private time(text: string): number | undefined {
    const time = this.dates.read(text);
    return time === undefined ? undefined : checkCreatedAt(new Date(time), this.intake.now());
  }

  private rate(type: ReactionType, text: string, hasColumn: boolean): number | undefined {
    if (DECIMAL.test(text)) return checkRate(type, Number(text.replace(",", "."))) / 100;
    if (text !== "") throw badInput(`${quoted(text)} is not a number. Write the rate as 4 or 4.5.`);
    const { name, minRate, maxRate } = type;
    if (minRate === 1 && maxRate === 1) return undefined;
    if (hasColumn || minRate > 1 || maxRate < 1) {
      const remedy = hasColumn ? "Fill it in." : "Add --map rate=COLUMN or --set rate=VALUE.";
      throw badInput(
        `There is no rate, and ${quoted(name)} takes one from ${minRate} to ${maxRate}. ${remedy}`,
      );
    }
    this.intake.findings.warn(
      "no rate",
      `There is no rate column, so each new ${quoted(name)} gets rate 1. To read one, add --map rate=COLUMN.`,
    );
    return undefined;
  }
}
