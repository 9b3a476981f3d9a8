/** The translations that the application has given, by language. */
import { ENGLISH } from "./english.js";
import { PlauditClientError } from "./errors.js";
import type { Stop } from "./types.js";

export type TextName = keyof typeof ENGLISH;

/** One text, or its plural forms by the names that `Intl.PluralRules` gives them. */
export type Text =
  | string
  | ({ readonly other: string } & { readonly [Form in "zero" | "one" | "two" | "few" | "many"]?: string });

export type Translation = { readonly [Name in TextName]?: Text } & {
  /** Why a reaction was not saved, by the error's code. */
  readonly errors?: Readonly<Record<string, string>>;
  /** What to call each reaction type, by its name. */
  readonly types?: Readonly<Record<string, string>>;
};

const translations = new Map<string, Translation>();
const listeners = new Set<() => void>();

/** Undefined for what is not a language tag. */
export function canonicalLanguage(language: string | undefined): string | undefined {
  try {
    return language ? new Intl.Locale(language).toString() : undefined;
  } catch {
    return undefined;
  }
}

function badTranslation(problem: string): PlauditClientError {
  return new PlauditClientError("BAD_USER_INPUT", `Cannot translate: ${problem}`);
}

function check(name: string, value: unknown): void {
  const isTable = name === "errors" || name === "types";
  if (!isTable && !Object.hasOwn(ENGLISH, name)) throw badTranslation(`there is no text named "${name}".`);
  if (value === undefined || (typeof value === "string" && !isTable)) return;
  const holdsStrings =
    value instanceof Object && Object.values(value).every((text) => typeof text === "string");
  if (holdsStrings && (isTable || "other" in value)) return;
  throw badTranslation(
    `"${name}" must be ${isTable ? "an object of strings" : 'a string, or plural forms with "other"'}.`,
  );
}

/**
 * Gives texts for a language, such as `de` or `pt-BR`, on top of those given before. Elements that are showing
 * change at once. A text that `pt-BR` lacks is taken from `pt`, and then from English.
 */
export function translate(language: string, translation: Translation): void {
  const tag = canonicalLanguage(language);
  if (!tag)
    throw badTranslation(`${JSON.stringify(language)} is not a language tag, such as "de" or "pt-BR".`);
  for (const [name, value] of Object.entries(translation)) check(name, value);
  const before = translations.get(tag);
  translations.set(tag, {
    ...before,
    ...translation,
    errors: { ...before?.errors, ...translation.errors },
    types: { ...before?.types, ...translation.types },
  });
  for (const listener of listeners) listener();
}

/** The translations that apply to a canonical tag, the closest first, each with its own tag. */
export function translationsFor(tag: string): (readonly [string, Translation])[] {
  const parts = tag.split("-");
  const tags = [...parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join("-")), "en"];
  return tags.map((own) => [own, translations.get(own) ?? {}]);
}

export function onTranslate(listener: () => void): Stop {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}
