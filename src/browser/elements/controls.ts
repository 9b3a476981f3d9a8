/** The four kinds of control that `<plaudit-reactions>` draws. */
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { styleMap } from "lit/directives/style-map.js";
import { allowedRate } from "../client/optimistic.js";
import type { TextName } from "../client/translations.js";
import type { Counter, RateUpdate } from "../client/types.js";
import type { Wording } from "../client/wording.js";
import { DOWN, STAR, UNDO, UP } from "./icons.js";

interface ControlOptions {
  readonly wording: Wording;
  readonly disabled: boolean;
  /** The reactant is sealed, so no count is shown. */
  readonly sealed: boolean;
  /** The viewer has too little budget left. The control still works, and the refusal explains. */
  readonly spent: boolean;
  /** Every counter that the element shows. */
  readonly counters: readonly Counter[];
  /** Sets the viewer's rate; null removes the reaction. */
  readonly set: (counter: Counter, rate: number | null | RateUpdate) => void;
}

interface Kind {
  readonly label: TextName;
  /** The reaction types that it shows unless it is told which. */
  readonly defaultTypes: (accepted: readonly string[]) => readonly string[];
  readonly control: (counter: Counter, options: ControlOptions) => TemplateResult;
}

const EMOJI = /\p{Extended_Pictographic}|\p{Regional_Indicator}|\u20E3/u;

/** A button's class and part. */
function lookOf({ viewerHasReacted }: Counter, spent: boolean): string {
  if (viewerHasReacted) return "chosen";
  return spent ? "spent" : "";
}

function countOf(count: number, { wording, sealed }: ControlOptions): TemplateResult | typeof nothing {
  return sealed ? nothing : html`<span part="count" class="count">${wording.number(count, "count")}</span>`;
}

function toggle(counter: Counter, options: ControlOptions, face: TemplateResult): TemplateResult {
  const { wording, disabled, sealed, spent, set } = options;
  const { type, count, viewerHasReacted: chosen } = counter;
  const look = lookOf(counter, spent);
  const name = wording.type(type.name);
  return html`<button
    part="button ${look}"
    class="${look} ${type.mass < 0 ? "down" : ""}"
    aria-label=${sealed ? name : wording.text("button", { type: name, count })}
    aria-pressed=${chosen}
    ?disabled=${disabled}
    @click=${() => set(counter, chosen ? null : allowedRate(counter, 1))}
  >
    ${face}${countOf(count, options)}
  </button>`;
}

/** An emoji is shown as itself. Any other type is an arrow, with its name if another points the same way. */
function voteFace({ type }: Counter, { wording, counters }: ControlOptions): TemplateResult {
  const name = html`<bdi>${wording.type(type.name)}</bdi>`;
  if (EMOJI.test(type.name)) return name;
  const alike = counters.filter(
    (other) => !EMOJI.test(other.type.name) && other.type.mass < 0 === type.mass < 0,
  );
  return html`${type.mass < 0 ? DOWN : UP}${alike.length > 1 ? name : nothing}`;
}

function stars(counter: Counter, { wording, disabled, sealed, set }: ControlOptions): TemplateResult {
  const { type, count, meanRate, viewerRate } = counter;
  const most = Math.floor(type.maxRate);
  const showsOwn = viewerRate !== null && (!disabled || sealed);
  const shown = (showsOwn ? viewerRate : null) ?? meanRate ?? 0;
  const onKey = ({ key }: KeyboardEvent): void => {
    if (key === "Delete" || key === "Backspace") set(counter, null);
  };
  const star = (rate: number): TemplateResult =>
    html`<label part="star" style=${styleMap({ "--fill": Math.min(Math.max(shown - rate + 1, 0), 1) })}>
      <input
        type="radio"
        name=${type.name}
        aria-label=${wording.text("star", { count: rate, most })}
        .checked=${live(rate === viewerRate)}
        ?disabled=${disabled || rate !== allowedRate(counter, rate)}
        @click=${() => set(counter, rate === viewerRate ? null : rate)}
      />
      <span>${STAR}</span><span class="fill">${STAR}</span>
    </label>`;

  return html`<span
      role="radiogroup"
      class="stars ${showsOwn ? "chosen" : ""}"
      aria-label=${wording.text("yourRating", { type: wording.type(type.name) })}
      @keydown=${onKey}
    >
      ${Array.from({ length: most }, (_, at) => star(at + 1))}
    </span>
    ${
      meanRate === null
        ? nothing
        : html`<span part="count" class="count"
            ><span class="unseen">${wording.text("average")} </span
            >${wording.number(meanRate, "average")}</span
          >`
    }
    ${sealed ? nothing : html`<span part="note" class="note">${wording.text("ratings", { count })}</span>`}`;
}

function claps(counter: Counter, options: ControlOptions): TemplateResult {
  const { wording, disabled, sealed, spent, set } = options;
  const { type, count, meanRate, viewerRate } = counter;
  const total = Math.round((meanRate ?? 0) * count);
  const values = { type: wording.type(type.name), count: total, given: viewerRate ?? 0, most: type.maxRate };
  const clap = (): void => {
    const step = Math.max(type.rateStep ?? 1, 1);
    if (viewerRate !== type.maxRate)
      set(counter, (rate) => allowedRate(counter, rate === null ? 1 : rate + step));
  };
  const takeBack = ({ currentTarget }: Event): void => {
    // This button is about to be removed, so the focus moves to the clap button.
    ((currentTarget as Element).previousElementSibling as HTMLElement).focus();
    set(counter, null);
  };
  const chosen = viewerRate !== null;
  const look = lookOf(counter, spent);
  const sealedLabel = chosen ? wording.text("clappedSealed", values) : values.type;

  return html`<button
      part="button ${look}"
      class=${look}
      aria-label=${sealed ? sealedLabel : wording.text(chosen ? "clapped" : "button", values)}
      ?disabled=${disabled}
      @click=${clap}
    >
      <span>👏</span>${countOf(total, options)}
      ${chosen ? html`<span class="given">${wording.text("given", values)}</span>` : nothing}
    </button>
    ${
      chosen && !disabled
        ? html`<button
            part="undo"
            class="undo"
            aria-label=${wording.text("takeBack")}
            title=${wording.text("takeBack")}
            @click=${takeBack}
          >
            ${UNDO}
          </button>`
        : nothing
    }`;
}

export const KINDS = {
  votes: {
    label: "votes",
    defaultTypes: () => ["Like", "Dislike"],
    control: (counter, options) => toggle(counter, options, voteFace(counter, options)),
  },
  emoji: {
    label: "reactions",
    defaultTypes: (accepted) => accepted.filter((name) => EMOJI.test(name)),
    control: (counter, options) =>
      toggle(counter, options, html`<bdi>${options.wording.type(counter.type.name)}</bdi>`),
  },
  stars: { label: "rating", defaultTypes: () => ["Star"], control: stars },
  claps: { label: "applause", defaultTypes: () => ["Clap"], control: claps },
} satisfies Record<string, Kind>;
