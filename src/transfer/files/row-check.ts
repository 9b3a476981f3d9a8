/** Checks the rows of a CSV or JSON file by the API's rules, and stages the good ones. */
import { badInput, PlauditError } from "../../domain/errors.js";
import { NO_EXTRA } from "../../domain/extra-columns.js";
import {
  canonicalKey,
  checkGroup,
  checkName,
  DEFAULT_REACTER_TYPE,
  ERASED_TYPE,
  type Ref,
} from "../../domain/refs.js";
import { checkClosesAt, checkCreatedAt, checkRevealsAt } from "../../domain/time.js";
import { DateReader, type DateOptions } from "../import/dates.js";
import type { FileLocation } from "../import/findings.js";
import { secondGroup } from "../import/groups.js";
import type { ImportWorkspace } from "../import/run-import.js";
import { ScratchList } from "../import/scratch-list.js";
import type { ClosedRefs } from "./closed-refs.js";
import {
  parseAssignment,
  parseAssignments,
  readField,
  type Binding,
  type ByField,
  type FieldOptions,
  type ImportField,
  type Row,
} from "./fields.js";
import { KeyCheck, type KeyOptions } from "./key-check.js";
import { parseCount, ReactionValues, type ValueOptions } from "./reaction-values.js";
import { parseTags } from "./tag-cells.js";
import { UnusedColumns } from "./unused-columns.js";
import { plainCode } from "./vote-codes.js";

export interface RowOptions extends DateOptions, FieldOptions, KeyOptions, ValueOptions {
  /** Each is `FIELD=VALUE`: rows that have that value are left out. */
  readonly skip?: readonly string[];
  /** Each is `reactant=SEPARATOR` or `reacter=SEPARATOR`: the cell is a list, and each item makes a row. */
  readonly split?: readonly string[];
}

/** Thrown for a date such as 03/04/2024, until a later one shows whether the day or the month comes first. */
const AMBIGUOUS_DATE = new Error("The row has to wait for the end of the input.");

/** A type or a rate with one of these values says that the reacter has no vote, or has one no more. */
const NO_VOTE = ["0", "false"];

/** A row, where it stands in the file, and how many rows came before it. */
interface PlacedRow {
  readonly row: Row;
  readonly place: FileLocation;
  readonly position: number;
}

/** A type or a rate may be spelled in several ways, and a key in one. */
const isCoded = (field: ImportField): boolean => field === "type" || field === "rate";

/** Whether a cell has the value that --skip names. */
function hasValue({ values }: Row, field: ImportField, value: string): boolean {
  const cell = values[field];
  if (cell === undefined) return false;
  return isCoded(field) ? plainCode(cell) === plainCode(value) : cell === value;
}

export class RowCheck {
  readonly unused: UnusedColumns;
  /** Reactions that name no reacter. */
  nameless = 0;
  nullCells = 0;
  commentLines = 0;
  skipped = 0;
  private position = 0;
  private readonly dates: DateReader;
  private readonly values: ReactionValues;
  private readonly keys: KeyCheck;
  private readonly skips: readonly [ImportField, string][];
  private readonly separators: ByField;
  /** The rows that have an ambiguous date. */
  private readonly held: ScratchList<PlacedRow>;
  private firstHeld: { line: number; text: string } | undefined;

  constructor(
    private readonly workspace: ImportWorkspace,
    private readonly closed: ClosedRefs,
    options: RowOptions,
  ) {
    this.dates = new DateReader(options);
    this.values = new ReactionValues(workspace, options);
    this.unused = new UnusedColumns(options);
    this.keys = new KeyCheck(options);
    this.skips = (options.skip ?? []).map((it) => parseAssignment("--skip", it));
    this.separators = parseAssignments("--split", options.split);
    if (Object.entries(this.separators).some(([field, text]) => !text || !/^react(ant|er)$/.test(field))) {
      throw badInput("--split takes reactant or reacter, and a separator, as in --split reactant=,");
    }
    this.held = new ScratchList(workspace.scratch, "held");
  }

  noteColumns(binding: Binding): void {
    this.values.noteColumns(binding);
    this.unused.note(binding);
  }

  /** Counts a cell that has a word for no value, and gives what it is read as. */
  nullCell(): string {
    this.nullCells++;
    return "";
  }

  /** Takes the row that `get` gives, or records why it cannot. */
  row(place: FileLocation, get: () => Row, position = ++this.position): void {
    this.workspace.findings.check(place, () => {
      const placed = { row: get(), place, position };
      const skips = this.skips.filter(([field, value]) => hasValue(placed.row, field, value));
      try {
        if (skips.length > 0) this.skip(placed, skips);
        else this.stage(placed);
        return skips.length === 0;
      } catch (error) {
        if (error !== AMBIGUOUS_DATE) throw error;
        this.held.add(placed);
        return false;
      }
    });
  }

  /** For the end of the input: takes the rows that had to wait, and refuses what only the whole file shows. */
  finish(): void {
    const { findings } = this.workspace;
    this.unused.check();
    this.dates.checkOrder(this.firstHeld);
    for (const { row, place, position } of this.held) this.row(place, () => row, position);
    if (findings.rows > findings.invalid) this.values.checkFlagsApplied();
    this.keys.checkNoLists();
  }

  private stage(placed: PlacedRow): void {
    const { values } = placed.row;
    const reactants = this.refs(placed, "reactant", values.reactant_type ?? "");
    const createdAt = this.time(placed, "created_at", (time) => checkCreatedAt(time, this.workspace.now()));
    if (values.reacter === undefined && values.count === undefined)
      this.stageReactants(placed, reactants, createdAt);
    else this.stageReactions(placed, reactants, createdAt);
  }

  /** A row that is left out for having no vote takes back its reacter's older ones. */
  private skip(placed: PlacedRow, skips: readonly [ImportField, string][]): void {
    const meansNoVote = skips.every(([it, value]) => isCoded(it) && NO_VOTE.includes(plainCode(value)));
    const ofEveryType = skips.some(([field]) => field === "type");
    try {
      if (meansNoVote && placed.row.values.reacter) this.stageWithdrawals(placed, ofEveryType);
    } catch (error) {
      // A row that is left out need not be readable.
      if (!(error instanceof PlauditError)) throw error;
    }
    this.skipped++;
  }

  private stageWithdrawals(placed: PlacedRow, ofEveryType: boolean): void {
    const { row, position } = placed;
    const createdAt = this.time(placed, "created_at", (time) => time.getTime());
    const scale = ofEveryType ? null : this.values.typeOf(row);
    const reacters = this.refs(placed, "reacter", row.values.reacter_type || DEFAULT_REACTER_TYPE);
    for (const reactant of this.refs(placed, "reactant", row.values.reactant_type ?? "")) {
      for (const reacter of reacters)
        this.workspace.staging.reactions.addWithdrawal({ position, reacter, reactant, scale, createdAt });
    }
  }

  /** An empty cell clears the owner, the closing time or the seal, and a file without the field leaves it alone. */
  private stageReactants(placed: PlacedRow, reactants: Ref[], createdAt?: number): void {
    const { values } = placed.row;
    const timeOrNull = (field: "closes_at" | "reveals_at", check: (time: Date) => number) =>
      values[field] === undefined ? undefined : (this.time(placed, field, check) ?? null);
    const closesAt = timeOrNull("closes_at", checkClosesAt);
    const revealsAt = timeOrNull("reveals_at", checkRevealsAt);
    const tags = values.tags === undefined ? undefined : readField(placed.row, "tags", parseTags);
    const [named] = values.owner ? this.refs(placed, "owner", values.owner_type || DEFAULT_REACTER_TYPE) : [];
    const owner = values.owner === "" ? null : named;
    this.stageGroup(placed, reactants);
    for (const reactant of reactants) {
      const entry = { reactant, tags, createdAt, owner, closesAt, revealsAt, extra: NO_EXTRA };
      this.workspace.staging.reactants.add(placed.position, entry);
    }
  }

  private stageReactions(placed: PlacedRow, reactants: Ref[], createdAt?: number): void {
    const { row, position } = placed;
    const { values } = row;
    readField(row, "reactant", () => reactants.forEach((ref) => this.closed.check("reactant", ref)));
    const reacters = this.reacters(placed);
    const { type, rate } = this.values.read(row, values.reactant_type ?? "");
    const scale = this.values.scaleOf(row, type);
    const total =
      values.count === undefined
        ? undefined
        : readField(row, "count", (it) => parseCount(it.trim(), reacters[0] ?? null));
    this.stageGroup(placed, reactants);
    for (const reactant of reactants) {
      for (const reacter of reacters) {
        const entry = { position, reacter, reactant, type, scale, rate, createdAt, extra: NO_EXTRA };
        this.workspace.staging.reactions.add(entry, total);
        if (!values.reacter) this.nameless += total ?? 1;
      }
    }
  }

  private stageGroup({ row, place }: PlacedRow, reactants: Ref[]): void {
    if (!row.values.group) return;
    readField(row, "group", (group) => {
      checkGroup(group);
      if (!row.hasExactKeys) this.keys.key("group", group, place.line);
      for (const reactant of reactants) {
        const first = this.workspace.staging.reactants.addGroup(reactant, group);
        if (first !== group) throw secondGroup(reactant, first, group);
      }
    });
  }

  /** A cell names one ref, or any number if --split makes it a list. */
  private refs({ row, place }: PlacedRow, role: "reactant" | "reacter" | "owner", typeName: string): Ref[] {
    const keyType = this.workspace.layout[role === "reactant" ? "reactantKey" : "reacterKey"].type;
    const separator = this.separators[role];
    const keys = readField(row, role, (cell) =>
      (separator ? cell.split(separator).flatMap((item) => item.trim() || []) : [cell]).map((key) => {
        if (!row.hasExactKeys) this.keys.key(role, key, place.line);
        return canonicalKey(key, keyType, `${role} key`);
      }),
    );
    readField(row, `${role}_type`, () => this.keys.type(checkName(typeName, `${role} type`)));
    return keys.map((key) => ({ type: typeName, key }));
  }

  /** Null stands for a reaction that names nobody. */
  private reacters(placed: PlacedRow): (Ref | null)[] {
    const { row } = placed;
    const { reacter, reacter_type, reacter_alias } = row.values;
    if (reacter || this.separators.reacter) {
      const refs = this.refs(placed, "reacter", reacter_type || DEFAULT_REACTER_TYPE);
      return readField(row, "reacter", () => refs.map((ref) => this.closed.check("reacter", ref)));
    }
    if (!reacter_alias) return [null];
    const alias = readField(row, "reacter_alias", (it) => canonicalKey(it, "string", "alias"));
    return [{ type: ERASED_TYPE, key: alias }];
  }

  /** Undefined for an empty cell. */
  private time(
    { row, place }: PlacedRow,
    field: "created_at" | "closes_at" | "reveals_at",
    check: (time: Date) => number,
  ): number | undefined {
    const text = row.values[field]?.trim();
    if (!text) return undefined;
    return readField(row, field, () => {
      const time = this.dates.read(text);
      if (time !== undefined) return check(new Date(time));
      this.firstHeld ??= { line: place.line, text };
      throw AMBIGUOUS_DATE;
    });
  }
}
