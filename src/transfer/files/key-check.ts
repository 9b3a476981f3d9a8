/** Keys, groups and types are stored byte for byte. This refuses the ones that were probably not meant as written. */
import { badInput, quoted } from "../../domain/errors.js";
import { shellWord } from "../wording.js";
import type { ImportField } from "./fields.js";
import { NULL_WORD, type NullOptions } from "./null-words.js";

/** How many distinct types, and keys of one field, are kept to compare others with. */
const MAX_COMPARED = 10_000;
const AS_WRITTEN = "If it is meant as written, add --exact-keys.";

const PLACEHOLDER = /^(null|nan|#?n\/a|none|undefined|\[deleted\]|[-–—?]+|#[a-z/\d]+[!?])$/i;
const REFORMATTED_NUMBER = /^\d+([.,]0+|([.,]\d+)?e\+\d+)$/i;
/** Up to two separators, so that an IP address is not taken for one. */
const WITH_THOUSANDS = /^[1-9]\d{0,2}([.'\s]\d{3}){1,2}$/;
const NO_BREAK_SPACE = /[\u00a0\u202f]/;
const INVISIBLE = String.raw`[\s\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060]`;
const INVISIBLE_END = new RegExp(`^${INVISIBLE}|${INVISIBLE}$`);
const LIST_SEPARATOR = /[,;|]/;
const LIST_OF_NUMBERS = /^\d+( *[,;|] *\d+)+$/;

export interface KeyOptions extends NullOptions {
  /** Takes every key, group and type as it is written. */
  readonly exactKeys?: boolean;
}

function isPlaceholder(key: string): boolean {
  return key === "NA" || PLACEHOLDER.test(key) || NULL_WORD.test(key);
}

/** What seems to have damaged the key, and how to repair it. */
function damageOf(key: string): string | undefined {
  if (REFORMATTED_NUMBER.test(key) || WITH_THOUSANDS.test(key))
    return "looks like a number that was reformatted. Export the column as text.";
  if (INVISIBLE_END.test(key)) return "starts or ends with a space or an invisible character. Remove that.";
  if (NO_BREAK_SPACE.test(key)) return "has a no-break space, which only looks like a space. Replace it.";
  if (/^[０-９]+$/.test(key))
    return "has full-width digits, so it differs from the number. Write it with 0 to 9.";
  if (key === key.normalize()) return undefined;
  return "has accents as separate characters, so it differs from the word as it is typed. Convert the file to NFC.";
}

/** Whether an import may refuse the key unless it is told to take it as written. */
export function isDoubtful(key: string): boolean {
  return isPlaceholder(key) || LIST_SEPARATOR.test(key) || damageOf(key) !== undefined;
}

function describeList(field: ImportField, key: string): string {
  const flag = `--split ${shellWord(`${field}=${LIST_SEPARATOR.exec(key)?.[0]}`)}`;
  return `looks like a list. To make a row of each item, add ${flag}. If it is one number, export the column as text.`;
}

export class KeyCheck {
  private readonly types = new Set<string>();
  private readonly typesByPlainName = new Map<string, string>();
  /** The first distinct keys of reactants and reacters, each with a line that has it. */
  private readonly seen = { reactant: new Map<string, number>(), reacter: new Map<string, number>() };

  constructor(private readonly options: KeyOptions) {}

  key(field: ImportField, key: string, line: number): void {
    if (this.options.exactKeys) return;
    const seen = field === "reactant" || field === "reacter" ? this.seen[field] : undefined;
    if (seen?.has(key)) return;
    const doubt =
      seen && LIST_OF_NUMBERS.test(key) && !damageOf(key)
        ? describeList(field, key)
        : this.doubtAbout(field, key);
    if (doubt) throw badInput(`${quoted(key)} ${doubt} ${AS_WRITTEN}`);
    if (seen && seen.size < MAX_COMPARED) seen.set(key, line);
  }

  type(type: string): void {
    if (this.options.exactKeys || this.types.has(type) || this.types.size >= MAX_COMPARED) return;
    const plain = type.normalize("NFKC").toLowerCase().replace(/[\s.]/g, "");
    const other = this.typesByPlainName.get(plain);
    if (other)
      throw badInput(
        `${quoted(type)} and ${quoted(other)} would be two types. Spell them alike. ${AS_WRITTEN}`,
      );
    this.types.add(type);
    this.typesByPlainName.set(plain, type);
  }

  /** For the end of the input. "red, blue" is taken for a list if "red" is a key too, and otherwise for a title. */
  checkNoLists(): void {
    for (const field of ["reactant", "reacter"] as const) {
      for (const [key, line] of this.seen[field]) {
        const items = key.split(LIST_SEPARATOR);
        if (items.length === 1 || !items.some((item) => this.seen[field].has(item.trim()))) continue;
        throw badInput(`${quoted(key)} on line ${line} ${describeList(field, key)} ${AS_WRITTEN}`);
      }
    }
  }

  private doubtAbout(field: ImportField, key: string): string | undefined {
    if (!isPlaceholder(key) || this.options.null?.includes("")) return damageOf(key);
    return field === "reactant"
      ? `seems to stand for no value. To leave such rows out, add --skip ${shellWord(`reactant=${key}`)}.`
      : `seems to stand for no value. To read it as an empty cell, add --null=${shellWord(key)}.`;
  }
}
