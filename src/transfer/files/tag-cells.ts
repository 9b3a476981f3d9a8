import { badInput } from "../../domain/errors.js";
import { checkTags } from "../../domain/refs.js";

function jsonList(text: string): string[] {
  try {
    const list = JSON.parse(text) as unknown[];
    if (list.every((tag) => typeof tag === "string")) return list;
  } catch {
    // Refused below, like a list of anything but strings.
  }
  throw badInput('Tags that start with "[" must be a JSON list of strings.');
}

/** A cell has a JSON list, or tags with commas, semicolons or bars between them. An empty one has none. */
export function parseTags(cell: string): string[] {
  const text = cell.trim();
  return checkTags(
    text.startsWith("[") ? jsonList(text) : text.split(/[,;|]/).flatMap((tag) => tag.trim() || []),
  );
}
