/** The codes that applications store for an up or a down vote, and the flags that would read them. */
import { shellWord } from "../wording.js";

const PAIRS = [
  ["1", "-1"],
  ["up", "down"],
  ["upvote", "downvote"],
  ["like", "dislike"],
] as const;

/** What two spellings of one code have in common: `+1` and `1.0`, or `Up` and `up`. */
export function plainCode(text: string): string {
  const code = text.trim().toLowerCase().replace("\u2212", "-");
  return /^[+-]?\d{1,15}([.,]0{1,2})?$/.test(code) ? String(Number.parseInt(code)) : code;
}

/** Gives "none" for a cell that means no vote, such as 0 or an empty one, and undefined for what is no code of a vote. */
export function directionOf(text: string): "up" | "down" | "none" | undefined {
  const code = plainCode(text);
  if (PAIRS.some(([up]) => up === code)) return "up";
  if (PAIRS.some(([, down]) => down === code)) return "down";
  return ["", "0", "null", "\\n"].includes(code) ? "none" : undefined;
}

export function translateFlag(code: string, typeName: string): string {
  return `--translate${code.startsWith("-") ? "=" : " "}${shellWord(`${code}=${typeName}`)}`;
}

/** The flags that read a column of votes, given one of its codes. */
export function voteFlags(column: string, code: string): string {
  const [up, down] = PAIRS.find((pair) => pair.some((it) => it === plainCode(code))) ?? PAIRS[0];
  const map = `--map ${shellWord(`type=${column}`)}`;
  return up === "like" ? map : `${map} ${translateFlag(up, "Like")} ${translateFlag(down, "Dislike")}`;
}

/** The flags for the column that most looks like votes in these rows, if any does. */
export function suggestVoteFlags(
  columns: readonly { name: string; at: number }[],
  rows: readonly (readonly string[])[],
): string | undefined {
  const candidates = columns
    .map(({ name, at }) => ({ name, cells: rows.map((row) => row[at] ?? "") }))
    .filter(({ cells }) => cells.every((cell) => directionOf(cell) !== undefined));
  for (const direction of ["down", "up"]) {
    for (const { name, cells } of candidates) {
      const code = cells.find((cell) => directionOf(cell) === direction);
      if (code !== undefined) return voteFlags(name, code);
    }
  }
  return undefined;
}
