/** Numbers, times and names as the console writes them. */
import { html, nothing, type TemplateResult } from "lit";
import { isClosed } from "../client/closing.js";
import { link, type Params } from "./address.js";

export interface Ref {
  readonly type: string;
  readonly key: string;
}

const UNITS = [
  ["year", 31_557_600_000],
  ["month", 2_629_800_000],
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
] as const;

const numbers = (options: Intl.NumberFormatOptions): ((value: number) => string) => {
  const format = new Intl.NumberFormat("en", options);
  return (value) => format.format(value);
};
const relative = new Intl.RelativeTimeFormat("en");
const dateAndTime = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
const clock = new Intl.DateTimeFormat(undefined, { timeStyle: "medium" });
const threeDecimals = numbers({ maximumFractionDigits: 3 });
const fourDigits = numbers({ maximumSignificantDigits: 4 });

export const whole = numbers({ maximumFractionDigits: 0 });
export const percent = numbers({ style: "percent" });
/** Scores can be very small, and then still need to be told apart. */
export const decimal = (value: number): string => (Math.abs(value) < 1 ? fourDigits : threeDecimals)(value);
export const counted = (count: number, noun: string): string =>
  `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
export const instant = (time: string | number): string => dateAndTime.format(new Date(time));
export const timeOfDay = (time: string | number): string => clock.format(new Date(time));

export function ago(time: string | null): TemplateResult | string {
  if (time === null) return "unknown";
  const ms = Date.parse(time) - Date.now();
  const [unit, length = 1] = UNITS.find(([, length]) => Math.abs(ms) >= length) ?? [];
  const text = unit ? relative.format(Math.trunc(ms / length), unit) : "just now";
  return html`<time datetime=${time} title=${instant(time)}>${text}</time>`;
}

/** Isolated, so that right-to-left text cannot reorder what stands around it. */
export const userText = (text: string): TemplateResult => html`<bdi>${text}</bdi>`;

/** A space at either end or beside another, any other white space, and characters that have no glyph. */
const INVISIBLE = /(^ | $| (?= )|[^\S ]|\p{Default_Ignorable_Code_Point})/u;

function standIn(character: string): TemplateResult {
  const code = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
  return html`<span class="badge">${character === " " ? "space" : code}</span>`;
}

/** Shows invisible characters too, so that two keys that differ never look the same because of one. */
export function keyText(key: string): TemplateResult {
  return html`<bdi>${key.split(INVISIBLE).map((piece, at) => (at % 2 ? standIn(piece) : piece))}</bdi>`;
}

export const refText = ({ type, key }: Ref): TemplateResult =>
  html`<span class="soft">${keyText(type)}</span> ${keyText(key)}`;

/** `params` are passed on to the page that it opens. */
export function refLink(
  view: "reactant" | "reacter",
  ref: Ref,
  { withType = true, params = {} }: { withType?: boolean; params?: Params } = {},
): TemplateResult {
  return html`<a class="ref" href=${link(view, { ...params, type: ref.type, key: ref.key })}
    >${withType ? refText(ref) : keyText(ref.key)}</a
  >`;
}

/** A badge with the name of each flag that is true. */
export function badges(flags: Readonly<Record<string, boolean | null>>): TemplateResult[] {
  return Object.keys(flags).flatMap((name) => (flags[name] ? html` <span class="badge">${name}</span>` : []));
}

interface ReactantState {
  readonly hidden: boolean;
  readonly closesAt: string | null;
  readonly revealsAt: string | null;
}

/** The API's own `sealed` says whether the caller is denied the counts, so for staff it is always false. */
export function isSealed({ revealsAt }: Pick<ReactantState, "revealsAt">): boolean {
  return revealsAt !== null && Date.parse(revealsAt) > Date.now();
}

export function reactantBadges(reactant: ReactantState): TemplateResult[] {
  return badges({ hidden: reactant.hidden, closed: isClosed(reactant), sealed: isSealed(reactant) });
}

export const reactionName = (name: string, rate: number): TemplateResult =>
  html`${userText(name)}${rate === 1 ? nothing : ` × ${rate}`}`;
