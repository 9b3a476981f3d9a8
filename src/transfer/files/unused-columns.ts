/** Refuses a file with a column that the import would leave out, where that probably makes the result wrong. */
import { badInput, quoted } from "../../domain/errors.js";
import { shellWord } from "../wording.js";
import { plainName, type Binding, type FieldOptions, type ImportField } from "./fields.js";
import { directionOf, voteFlags } from "./vote-codes.js";

const MAX_COLUMNS = 1000;

/** The names that other applications give these fields, as `plainName` spells them. */
const USUAL_NAMES = {
  reacter: /^(user|voter|member|reviewer|rater|reactor|reacter|customer)(id|key|name)?$|^uid$/,
  type: /^(is)?(up)?(vote|like|reaction|emoji)(d|s?type(id)?)?$|^(vote)?(value|direction)$/,
  rate: /^(rating|stars|score)$/,
  count: /(?<!ac|dis)count(?!r|y)|total|^num|(like|vote|clap|heart|reaction)s$/,
  created_at:
    /^(date|time|datetime|timestamp|ts|created|creationdate|(created|voted|rated|liked)(at|on|date|utc))$/,
};

interface Column {
  /** The field that its name suggests, if the import lacks that. */
  readonly field?: ImportField;
  /** A value that shows that leaving the field out loses something. */
  telling?: string;
  /** Whether every value so far is a code for a vote. */
  onlyVotes?: boolean;
  /** A code for a down vote that it has had, such as "-1". */
  downVote?: string;
}

export class UnusedColumns {
  private readonly columns = new Map<string, Column>();

  constructor(private readonly options: FieldOptions) {}

  get names(): string[] {
    return [...this.columns.keys()];
  }

  note(binding: Binding): void {
    for (const { name, isIgnored } of binding.unused) {
      if (this.columns.has(name) || this.columns.size >= MAX_COLUMNS) continue;
      const field = this.lacking(binding).find((it) => USUAL_NAMES[it].test(plainName(name)));
      this.columns.set(name, isIgnored ? {} : { field, onlyVotes: this.options.set?.type !== undefined });
    }
  }

  /** Looks at one row. A column's first down vote may come anywhere in the file. */
  watch({ unused }: Binding, cellAt: (at: number) => string): void {
    for (const { name, at } of unused) {
      const column = this.columns.get(name);
      if (!column || !(column.field || column.onlyVotes)) continue;
      const [cell, direction] = [cellAt(at), directionOf(cellAt(at))];
      // A type, a rate or a count that is always 1 says nothing that the row does not.
      if (cell !== "" && (direction !== "up" || column.field === "reacter")) column.telling ??= cell;
      if (direction === "down") column.downVote = cell;
      if (direction === undefined) column.onlyVotes = false;
    }
  }

  /** For the end of the input. One refusal names every column in doubt. */
  check(): void {
    const doubts = [...this.columns].flatMap(([name, { field, telling, onlyVotes, downVote }]) => {
      const otherwise = `Otherwise add --ignore ${shellWord(name)}.`;
      if (onlyVotes && downVote !== undefined) {
        return `${quoted(name)} seems to have down votes. If it does, replace --set type with ${voteFlags(name, downVote)}. ${otherwise}`;
      }
      if (!field || telling === undefined) return [];
      const remedy = `${field === "type" ? "replace --set type with" : "add"} --map ${shellWord(`${field}=${name}`)}`;
      return `${quoted(name)} seems to give the ${field}. If it does, ${remedy}. ${otherwise}`;
    });
    if (doubts.length > 0) throw badInput(`Not every column would be read. ${doubts.join(" ")}`);
  }

  /** The fields that no column gives, and whose absence changes what is stored. */
  private lacking(binding: Binding): (keyof typeof USUAL_NAMES)[] {
    if (!binding.isReactions) return ["reacter"];
    const { set = {} } = this.options;
    const lacks = {
      reacter: !binding.has("reacter"),
      type: "type" in set,
      rate: !binding.has("rate"),
      count: set.reacter === "" && !binding.has("count"),
      created_at: !binding.has("created_at"),
    };
    return (Object.keys(lacks) as (keyof typeof lacks)[]).filter((field) => lacks[field]);
  }
}
