/** Puts texts and numbers into one language. */
import { ENGLISH, ENGLISH_ERRORS } from "./english.js";
import type { PlauditClientError } from "./errors.js";
import { matchName } from "./optimistic.js";
import { canonicalLanguage, translationsFor, type Text, type TextName } from "./translations.js";
import type { Seal } from "./types.js";

const NUMBER_STYLES = {
  count: { notation: "compact", maximumFractionDigits: 1 },
  average: { minimumFractionDigits: 1, maximumFractionDigits: 1 },
  share: { style: "percent" },
  exact: { maximumFractionDigits: 3 },
} satisfies Record<string, Intl.NumberFormatOptions>;

/** The texts whose `count` is of everyone's reactions. Only such a number is abbreviated. */
const TOTALS: readonly TextName[] = ["button", "clapped", "ratings"];

/** Making a format takes far longer than using it. */
const numberFormats = new Map<string, Intl.NumberFormat>();

/** Such as "in 40 seconds" or "in 58 minutes". It is part of a sentence, so it takes that sentence's language. */
function relativeTime(seconds: number, language = "en"): string {
  const format = new Intl.RelativeTimeFormat(language);
  return seconds < 60 ? format.format(seconds, "second") : format.format(Math.ceil(seconds / 60), "minute");
}

type Failure = Pick<PlauditClientError, "code"> & Partial<Pick<PlauditClientError, "details">>;

export class Wording {
  private readonly language: string | undefined;

  /** With no valid language, texts are English and numbers follow the machine's settings. */
  constructor(language?: string) {
    this.language = canonicalLanguage(language);
  }

  number(value: number, style: keyof typeof NUMBER_STYLES = "exact"): string {
    const id = `${this.language} ${style}`;
    const format = numberFormats.get(id) ?? new Intl.NumberFormat(this.language, NUMBER_STYLES[style]);
    numberFormats.set(id, format);
    return format.format(value);
  }

  text(name: TextName, values: Readonly<Record<string, string | number>> = {}): string {
    const [language = "en", translation] = this.translations.find(([, own]) => own[name] !== undefined) ?? [];
    const text: Text = translation?.[name] ?? ENGLISH[name];
    const form =
      typeof text === "string"
        ? text
        : (text[new Intl.PluralRules(language).select(Number(values.count))] ?? text.other);
    return form.replace(/\{(\w+)\}/g, (placeholder, key: string) => {
      const value = Object.hasOwn(values, key) ? values[key] : undefined;
      const style = key === "count" && TOTALS.includes(name) ? "count" : "exact";
      return typeof value === "number" ? this.number(value, style) : (value ?? placeholder);
    });
  }

  /** When a sealed result will show, in the visitor's time zone. */
  resultsAt({ revealsAt }: Seal): string {
    const style = { dateStyle: "medium", timeStyle: "short" } as const;
    return this.text("resultsAt", { time: new Date(revealsAt ?? NaN).toLocaleString(this.language, style) });
  }

  /** What a reaction type is called. */
  type(name: string): string {
    const names = this.translations.flatMap(([, { types }]) => Object.entries(types ?? {}));
    return names.find(([own]) => matchName(own) === matchName(name))?.[1] ?? name;
  }

  /** Why a reaction was not saved. */
  error({ code, details = {} }: Failure): string {
    if (details.unconfirmed) return this.text("unconfirmed");
    const seconds = Number(details.retryAfterSeconds ?? 60);
    if (code === "RATE_LIMITED" && details.newGuest) {
      const language = this.translations.find(([, own]) => own.tooManyGuests !== undefined)?.[0];
      return this.text("tooManyGuests", { when: relativeTime(seconds, language) });
    }
    const [language, translation] =
      this.translations.find(([, own]) => Object.hasOwn(own.errors ?? {}, code)) ?? [];
    const errors = translation?.errors ?? ENGLISH_ERRORS;
    const text = Object.hasOwn(errors, code) ? errors[code] : undefined;
    return text?.replace("{when}", relativeTime(seconds, language)) ?? this.text("notSaved");
  }

  /** "A or B". */
  either(names: readonly string[]): string {
    return new Intl.ListFormat(this.language ?? "en", { type: "disjunction" }).format(names);
  }

  private get translations(): ReturnType<typeof translationsFor> {
    return translationsFor(this.language ?? "en");
  }
}

/** What to tell a visitor whose reaction was refused, in English unless `translate` has given that language. */
export function errorText(error: Failure, language?: string): string {
  return new Wording(language).error(error);
}
