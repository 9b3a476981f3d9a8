/** Labelled controls, and the checks of what is typed into them. */
import { html, nothing, render, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { decimal } from "./format.js";

export type Choice = readonly [value: string, label: string];

/** Choices whose labels are their values. */
export function choicesOf(names: readonly string[]): Choice[] {
  return names.map((name) => [name, name]);
}

export const valueOf = ({ target }: Event): string => (target as HTMLInputElement).value;

export interface Field {
  readonly label: string;
  readonly value?: string;
  readonly type?: "password" | "datetime-local";
  readonly placeholder?: string;
  readonly required?: boolean;
  /** What is wrong with the value. It is shown below the field. */
  readonly problem?: string;
  /** Stands beside the field. */
  readonly button?: unknown;
  /** Values to offer. It is called when the field gets the focus. */
  readonly suggest?: () => Promise<readonly string[]>;
  /** Called at each keystroke. */
  readonly onInput?: (text: string) => void;
  /** Called on Enter, and when the focus leaves. */
  readonly onChange?: (text: string) => void;
}

/** The input has no `name`, so no submission of a form could put a staff key into an address. */
export function field(options: Field): TemplateResult {
  const { label, value = "", problem, suggest, onInput, onChange } = options;
  const listId = `${label}-suggestions`;
  const offer = async ({ target }: Event): Promise<void> => {
    // The field works without suggestions.
    const values = (await suggest?.().catch(() => [])) ?? [];
    const { list } = target as HTMLInputElement;
    if (list)
      render(
        values.map((it) => html`<option value=${it}></option>`),
        list,
      );
  };
  return html`<div class="field-row">
    <label class="field"
      ><span>${label}</span>
      <input
        type=${options.type ?? "text"}
        .value=${onInput ? live(value) : value}
        placeholder=${options.placeholder ?? nothing}
        ?required=${options.required}
        list=${suggest ? listId : nothing}
        autocapitalize="off"
        autocomplete="off"
        aria-invalid=${problem ? "true" : nothing}
        aria-description=${problem ?? nothing}
        @focus=${offer}
        @input=${(event: Event) => onInput?.(valueOf(event))}
        @change=${(event: Event) => onChange?.(valueOf(event))}
      />
    </label>
    ${options.button} ${suggest ? html`<datalist id=${listId}></datalist>` : nothing}
    ${problem ? html`<p class="problem" role="alert">${problem}</p>` : nothing}
  </div>`;
}

export function select(
  label: string,
  choices: readonly Choice[],
  chosen: string,
  choose: (value: string) => void,
): TemplateResult {
  const all = choices.some(([value]) => value === chosen) ? choices : [...choices, [chosen, chosen]];
  return html`<label class="field"
    ><span>${label}</span>
    <select @change=${(event: Event) => choose(valueOf(event))}>
      ${all.map(([value, text]) => html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`)}
    </select>
  </label>`;
}

export function segments(
  label: string,
  choices: readonly Choice[],
  chosen: string,
  choose: (value: string) => void,
): TemplateResult {
  return html`<div class="segments" role="group" aria-label=${label}>
    ${choices.map(([value, text]) => html`<button aria-pressed=${value === chosen} @click=${() => choose(value)}>${text}</button>`)}
  </div>`;
}

/** What to tell the user, unless the text is a number in that range. */
export function numberProblem(
  text: string,
  { min, max, isWhole }: { min: number; max: number; isWhole?: boolean },
): string | undefined {
  const value = text.trim() ? Number(text) : NaN;
  if (value >= min && value <= max && (!isWhole || Number.isInteger(value))) return undefined;
  return `Give a ${isWhole ? "whole number" : "number"} from ${decimal(min)} to ${decimal(max)}.`;
}

/** The entries of a list that was typed with commas between them. */
export function splitList(text = ""): string[] {
  return text
    .split(",")
    .map((entry) => entry.trim())
    .filter(Boolean);
}
