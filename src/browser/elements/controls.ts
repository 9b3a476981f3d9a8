/** The four kinds of control that `<plaudit-reactions>` draws. */
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { styleMap } from "lit/directives/style-map.js";
import type { Counter } from "../client/types.js";
import { DOWN, STAR, UNDO, UP } from "./icons.js";
import { counted, formatCount } from "./wording.js";

interface Actions {
  readonly disabled: boolean;
  /** Sets the viewer's rate; null removes the reaction. */
  readonly set: (counter: Counter, rate: number | null) => void;
}

interface Kind {
  readonly label: string;
  /** The reaction types that it shows unless it is told which. */
  readonly defaultTypes: (accepted: readonly string[]) => readonly string[];
  readonly control: (counter: Counter, actions: Actions) => TemplateResult;
}

const EMOJI = /\p{Extended_Pictographic}|\p{Regional_Indicator}|\u20E3/u;

/** The rate nearest to `wanted` that the type accepts. */
function allowedRate({ type }: Counter, wanted: number): number {
  return Math.min(Math.max(wanted, type.minRate), type.maxRate);
}

function toggle(counter: Counter, { disabled, set }: Actions, face: TemplateResult): TemplateResult {
  const { type, count, viewerHasReacted: chosen } = counter;
  return html`<button
    part="button ${chosen ? "chosen" : ""}"
    class="${chosen ? "chosen" : ""} ${type.mass < 0 ? "down" : ""}"
    aria-label="${type.name}, ${formatCount(count)}"
    aria-pressed=${chosen}
    ?disabled=${disabled}
    @click=${() => set(counter, chosen ? null : allowedRate(counter, 1))}
  >
    ${face}<span part="count" class="count">${formatCount(count)}</span>
  </button>`;
}

function stars(counter: Counter, { disabled, set }: Actions): TemplateResult {
  const { type, count, meanRate, viewerRate } = counter;
  const most = Math.floor(type.maxRate);
  const shown = (disabled ? null : viewerRate) ?? meanRate ?? 0;
  const onKey = ({ key }: KeyboardEvent): void => {
    if (key === "Delete" || key === "Backspace") set(counter, null);
  };
  const star = (rate: number): TemplateResult =>
    html`<label part="star" style=${styleMap({ "--fill": Math.min(Math.max(shown - rate + 1, 0), 1) })}>
      <input
        type="radio"
        name=${type.name}
        aria-label="${rate} of ${most}"
        .checked=${live(rate === viewerRate)}
        ?disabled=${disabled || rate < type.minRate}
        @click=${() => set(counter, rate === viewerRate ? null : rate)}
      />
      <span>${STAR}</span><span class="fill">${STAR}</span>
    </label>`;

  return html`<span
      role="radiogroup"
      class="stars ${viewerRate === null || disabled ? "" : "chosen"}"
      aria-label="Your ${type.name} rating"
      @keydown=${onKey}
    >
      ${Array.from({ length: most }, (_, at) => star(at + 1))}
    </span>
    ${
      meanRate === null
        ? nothing
        : html`<span part="count" class="count"
            ><span class="unseen">Average </span>${meanRate.toFixed(1)}</span
          >`
    }
    <span part="note" class="note">${counted(count, "rating")}</span>`;
}

function claps(counter: Counter, { disabled, set }: Actions): TemplateResult {
  const { type, count, meanRate, viewerRate } = counter;
  const total = formatCount(Math.round((meanRate ?? 0) * count));
  const clap = (): void => {
    if (viewerRate !== type.maxRate) set(counter, allowedRate(counter, (viewerRate ?? 0) + 1));
  };
  const takeBack = ({ currentTarget }: Event): void => {
    // This button is about to go, and must not take the focus with it.
    ((currentTarget as Element).previousElementSibling as HTMLElement).focus();
    set(counter, null);
  };
  const chosen = viewerRate === null ? "" : "chosen";

  return html`<button
      part="button ${chosen}"
      class=${chosen}
      aria-label="${type.name}, ${total}${chosen && `, ${viewerRate}/${type.maxRate} given by you`}"
      ?disabled=${disabled}
      @click=${clap}
    >
      <span>👏</span><span part="count" class="count">${total}</span>
      ${chosen && html`<span class="given">${viewerRate}/${type.maxRate}</span>`}
    </button>
    ${
      chosen && !disabled
        ? html`<button
            part="undo"
            class="undo"
            aria-label="Take yours back"
            title="Take yours back"
            @click=${takeBack}
          >
            ${UNDO}
          </button>`
        : nothing
    }`;
}

export const KINDS = {
  votes: {
    label: "Votes",
    defaultTypes: () => ["Like", "Dislike"],
    control: (counter, actions) => toggle(counter, actions, counter.type.mass < 0 ? DOWN : UP),
  },
  emoji: {
    label: "Reactions",
    defaultTypes: (accepted) => accepted.filter((name) => EMOJI.test(name)),
    control: (counter, actions) => toggle(counter, actions, html`<bdi>${counter.type.name}</bdi>`),
  },
  stars: { label: "Rating", defaultTypes: () => ["Star"], control: stars },
  claps: { label: "Applause", defaultTypes: () => ["Clap"], control: claps },
} satisfies Record<string, Kind>;
