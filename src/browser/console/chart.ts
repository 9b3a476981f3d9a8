/** Reactions over time, as stacked bars. */
import { html, svg, type TemplateResult } from "lit";
import { changeParams, type Params } from "./address.js";
import type { Api } from "./api.js";
import { choicesOf, segments } from "./fields.js";
import { counted, instant, whole, type Ref } from "./format.js";
import { loaded } from "./loading.js";
import { ACTIVITY } from "./operations.js";
import type { ActivityQuery, ActivityQueryVariables } from "./schema-types.js";
import { empty } from "./states.js";
import { card } from "./widgets.js";

type Interval = ActivityQuery["activity"][number];

const MINUTE_MS = 60_000;
const RANGES: Record<string, { intervals: number; minutes?: number }> = {
  Hour: { intervals: 30, minutes: 2 },
  Day: { intervals: 48, minutes: 30 },
  Week: { intervals: 42, minutes: 240 },
  Month: { intervals: 30, minutes: 1440 },
  All: { intervals: 48 },
};
const HEIGHT = 100;

/** The bars begin on round times of the reader's own clock, and the last one holds the present. */
function spanOf(range: string): ActivityQueryVariables {
  const { intervals = 48, minutes = 0 } = RANGES[range] ?? {};
  if (minutes === 0) return { intervals };
  const [length, offset] = [minutes * MINUTE_MS, new Date().getTimezoneOffset() * MINUTE_MS];
  const until = (Math.floor((Date.now() - offset) / length) + 1) * length + offset;
  return {
    intervals,
    since: new Date(until - intervals * length).toISOString(),
    until: new Date(until).toISOString(),
  };
}

const partsOf = ({ count, up, down }: Interval) => ({ up, down, other: count - up - down });

/** The top of the scale: a round number that is at least `most`. It is even, so that the middle mark is whole too. */
function scaleFor(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return Math.max(2, [1, 2, 4, 6, 8, 10].find((factor) => factor * power >= most)! * power);
}

function bar(interval: Interval, at: number, scale: number): TemplateResult {
  let top = HEIGHT;
  const pieces = Object.entries(partsOf(interval)).map(([kind, count]) => {
    const height = (HEIGHT * count) / scale;
    return svg`<rect class=${kind} x=${at + 0.12} width="0.76" y=${(top -= height)} height=${height} />`;
  });
  const { since, count, up, down } = interval;
  return svg`<g>
    <title>From ${instant(since)}: ${counted(count, "reaction")}, ${whole(up)} up, ${whole(down)} down</title>
    <rect class="column" x=${at} width="1" height=${HEIGHT} />${pieces}
  </g>`;
}

function chart(intervals: readonly Interval[]): TemplateResult {
  const busiest = intervals.reduce((a, b) => (b.count > a.count ? b : a));
  if (busiest.count === 0) return empty("No reactions in this time", "Try a longer one.");
  const scale = scaleFor(busiest.count);
  const sum = (kind: keyof ReturnType<typeof partsOf>): number =>
    intervals.reduce((total, it) => total + partsOf(it)[kind], 0);
  const summary = `Bars of reactions over time. The highest has ${whole(busiest.count)}, from ${instant(busiest.since)}.`;
  return html`<figure class="chart">
    <div class="scale" aria-hidden="true">
      ${[scale, scale / 2, 0].map((mark) => html`<span>${whole(mark)}</span>`)}
    </div>
    <svg
      role="img"
      aria-label=${summary}
      viewBox="0 0 ${intervals.length} ${HEIGHT}"
      preserveAspectRatio="none"
    >
      ${[0, HEIGHT / 2, HEIGHT].map((y) => svg`<line x1="0" x2=${intervals.length} y1=${y} y2=${y} />`)}
      ${intervals.map((interval, at) => bar(interval, at, scale))}
    </svg>
    <div class="times"><span>${instant(intervals[0]!.since)}</span><span>now</span></div>
    <figcaption>
      ${(["up", "down", "other"] as const).map((kind) => html`<span class=${kind}>${whole(sum(kind))} ${kind}</span>`)}
    </figcaption>
  </figure>`;
}

/** `of` narrows it to one reactant or reacter, for which the default range is All. */
export function activityCard(
  api: Api,
  params: Params,
  of: { reactant?: Ref; reacter?: Ref } = {},
): TemplateResult {
  const { range = (of.reactant ?? of.reacter) ? "All" : "Day" } = params;
  const choices = choicesOf(Object.keys(RANGES));
  return card(
    "Reactions over time",
    loaded(api, {
      id: [range, of],
      read: () => api.request(ACTIVITY, { ...spanOf(range), ...of }),
      show: ({ activity }) => chart(activity),
    }),
    segments("Time shown", choices, range, (chosen) => changeParams({ range: chosen })),
  );
}
