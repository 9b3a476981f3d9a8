/** Decides which of a file's columns gives which field. */
import { badInput, quoted } from "../../domain/errors.js";
import { inColumn } from "../import/findings.js";
import { shellWord } from "../wording.js";
import { suggestVoteFlags } from "./vote-codes.js";

/** In the order in which a CSV export has them. */
export const EXPORTED_FIELDS = [
  "reacter_type",
  "reacter",
  "reactant_type",
  "reactant",
  "group",
  "type",
  "rate",
  "created_at",
  "reacter_alias",
] as const;

/** Only a file of reactants can give these. */
const OF_REACTANTS = ["tags", "owner", "owner_type", "closes_at", "reveals_at"] as const;
/** Many files have a column of such a name that means something else, so only --map or --set makes it the field. */
const ON_REQUEST = ["count", ...OF_REACTANTS] as const;

const FIELDS = [...EXPORTED_FIELDS, ...ON_REQUEST] as const;

export type ImportField = (typeof FIELDS)[number];
export type ByField = Partial<Record<ImportField, string>>;

const OF_REACTIONS: readonly ImportField[] = ["reacter_type", "type", "rate", "reacter_alias", "count"];

/** The other names under which a column gives a field with no --map. */
const OTHER_NAMES: ByField = {
  reacter: "reacter_key",
  reactant: "reactant_key",
  group: "group_key",
  type: "reaction_type",
};

export interface FieldOptions {
  /** The column that gives a field, where that is not the one with its name. */
  readonly map?: ByField;
  /** A field's value in every row. */
  readonly set?: ByField;
  /** Columns that give no field, whatever their names and values suggest. */
  readonly ignore?: readonly string[];
}

/** One row as text. A field that the file lacks is missing, and an empty one is "". */
export interface Row {
  readonly values: ByField;
  /** What to call each field in a message. */
  readonly labels: ByField;
  /** Whether its keys are known to be meant as written. */
  readonly hasExactKeys: boolean;
}

/** Reads one field of a row, and puts the column's name on a refusal. */
export function readField<Value>(
  { values, labels }: Row,
  field: ImportField,
  parse: (text: string) => Value,
): Value {
  return inColumn(labels[field] ?? field, () => parse(values[field] ?? ""));
}

/** What two spellings of one name have in common: `Created At`, `createdAt`, `created_at`. */
export function plainName(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_-]/g, "");
}

/** Reads a flag's `FIELD=TEXT` argument. */
export function parseAssignment(flag: string, assignment: string): [field: ImportField, text: string] {
  const [, name = "", text = ""] = /^([^=]*)=(.*)$/s.exec(assignment) ?? [];
  const field = FIELDS.find((it) => [it, OTHER_NAMES[it] ?? it].map(plainName).includes(plainName(name)));
  if (field) return [field, text];
  throw badInput(
    `${flag} ${quoted(assignment)} must start with a field and "=". The fields are ${FIELDS.join(", ")}.`,
  );
}

/** Reads the arguments of a flag that may name each field once. */
export function parseAssignments(flag: string, assignments: readonly string[] = []): ByField {
  const byField: ByField = {};
  for (const [field, text] of assignments.map((it) => parseAssignment(flag, it))) {
    if (field in byField) throw badInput(`${flag} gives ${field} twice. Keep one.`);
    byField[field] = text;
  }
  return byField;
}

/** For each field that has any, the positions of the columns that could give it. */
export function matchColumns(
  names: readonly string[],
  { map = {}, set = {}, ignore = [] }: FieldOptions,
): Map<ImportField, number[]> {
  const plain = names.map(plainName);
  const find = (name: string): number[] => plain.flatMap((it, at) => (it === plainName(name) ? [at] : []));
  const taken = [...Object.values(map), ...ignore].flatMap(find);
  const findFree = (name: string): number[] => find(name).filter((at) => !taken.includes(at));
  const matches = new Map<ImportField, number[]>();
  for (const field of FIELDS.filter((it) => !(it in set))) {
    const name = map[field];
    if (name === undefined && ON_REQUEST.some((it) => it === field)) continue;
    const ownName = findFree(field).length > 0 ? field : (OTHER_NAMES[field] ?? field);
    const found = name === undefined ? findFree(ownName) : find(name);
    const exact = found.filter((at) => names[at] === (name ?? field));
    if (found.length > 0) matches.set(field, exact.length > 0 ? exact : found);
  }
  return matches;
}

/** Which column or --set gives each field, for one list of column names. It refuses a list that lacks a required field. */
export class Binding {
  readonly columns = new Map<ImportField, number>();
  readonly unused: readonly { readonly name: string; readonly at: number; readonly isIgnored: boolean }[];
  /** False if the rows only register reactants. */
  readonly isReactions: boolean;
  /** Each row starts as a copy of this. It has every field already, as V8 is several times slower at adding them to a copy. */
  private readonly blank: ByField;
  private readonly labels: ByField = {};

  /** `sample` is the cells of a few rows, from which a refusal can suggest the right flags. */
  constructor(names: readonly string[], options: FieldOptions, sample: readonly (readonly string[])[]) {
    const { map = {}, set = {}, ignore = [] } = options;
    const listed = `The columns are ${names.map(quoted).join(", ")}.`;
    const matches = matchColumns(names, options);
    for (const field of FIELDS) {
      const [at, another] = matches.get(field) ?? [];
      const name = map[field];
      if (at === undefined && name !== undefined) {
        throw badInput(`There is no column ${quoted(name)} for ${field}. ${listed}`);
      }
      if (another !== undefined)
        throw badInput(`Two columns are named ${quoted(name ?? field)}. Rename one.`);
      if (at !== undefined) this.columns.set(field, at);
      if (at !== undefined || field in set) this.labels[field] = names[at ?? -1] ?? `--set ${field}`;
    }

    this.isReactions = this.has("reacter") || OF_REACTIONS.some((it) => this.has(it));
    const [used, ignored] = [new Set(this.columns.values()), ignore.map(plainName)];
    this.unused = names.flatMap((name, at) =>
      used.has(at) || name === "" ? [] : [{ name, at, isIgnored: ignored.includes(plainName(name)) }],
    );

    const required: ImportField[] = ["reactant", "reactant_type"];
    if (this.isReactions) required.push(this.has("count") ? "count" : "reacter", "type");
    const missing = required.find((field) => !this.has(field));
    if (missing) throw badInput(`Nothing gives the ${missing}. ${this.remedyFor(missing, sample)} ${listed}`);
    const misplaced = this.isReactions && OF_REACTANTS.find((field) => this.has(field));
    if (misplaced)
      throw badInput(
        `The field ${misplaced} belongs to reactants. Import it from a file that has no reacter.`,
      );
    if (this.has("owner_type") && !this.has("owner"))
      throw badInput("owner_type says nothing without owner. Add --map owner=COLUMN.");
    this.blank = { ...Object.fromEntries([...this.columns.keys()].map((field) => [field, ""])), ...set };
  }

  /** Whether a column or --set gives the field. */
  has(field: ImportField): boolean {
    return field in this.labels;
  }

  /** `cellAt` gives the text of the column at a position, or refuses it. */
  row(cellAt: (at: number, field: ImportField) => string, hasExactKeys = false): Row {
    const values = { ...this.blank };
    for (const [field, at] of this.columns) {
      values[field] = inColumn(this.labels[field] ?? field, () => cellAt(at, field));
    }
    return { values, labels: this.labels, hasExactKeys };
  }

  private remedyFor(missing: ImportField, sample: readonly (readonly string[])[]): string {
    if (missing === "reacter") {
      const columns = OF_REACTIONS.filter((field) => this.columns.has(field));
      const ignore = columns.map((field) => `--ignore ${shellWord(this.labels[field] ?? field)}`).join(" ");
      return (
        "Add --map reacter=COLUMN. If each row is one vote and names no voter, add --set reacter= instead, and if " +
        `the rows are totals, --map count=COLUMN.${ignore && ` If they are reactants, add ${ignore} instead.`}`
      );
    }
    const usual = `--map ${missing}=COLUMN or --set ${missing}=VALUE`;
    const forVotes = missing === "type" && !this.has("count") && suggestVoteFlags(this.unused, sample);
    return forVotes ? `For up and down votes, add ${forVotes}. Otherwise add ${usual}.` : `Add ${usual}.`;
  }
}
