/** Who voted for whom: voters on the left, what they voted on to the right, and a line for each pair with votes. */
import { html, svg, type TemplateResult } from "lit";
import { refId } from "../../client/batches.js";
import { counted, refLink, whole, type Ref } from "../format.js";
import { table } from "../widgets.js";
import type { Flow, PatternVotes } from "./pattern-votes.js";

const THICKEST_PX = 6;

/** The middle of a name's row, from 0 at the top to 100. */
function heightOf(ref: Ref, column: readonly Ref[]): number {
  return (100 * (column.findIndex((it) => refId(it) === refId(ref)) + 0.5)) / column.length;
}

export function votePicture(
  { voters, targets, flows }: PatternVotes,
  view: "reacter" | "reactant",
): TemplateResult {
  const line = (flow: Flow, side: "up" | "down") => {
    const [from, to] = [heightOf(flow.from, voters), heightOf(flow.to, targets)];
    const width = Math.min(THICKEST_PX, 1.25 * Math.sqrt(flow[side]));
    return svg`<path class=${side} d="M0 ${from}C35 ${from} 65 ${to} 100 ${to}" stroke-width=${width} />`;
  };
  const lines = (side: "up" | "down") =>
    flows.filter((flow) => flow[side] > 0).map((flow) => line(flow, side));
  const total = (side: "up" | "down") =>
    counted(
      flows.reduce((sum, flow) => sum + flow[side], 0),
      `${side} vote`,
    );
  const names = (refs: readonly Ref[], view: "reacter" | "reactant") =>
    html`<div class="names">${refs.map((ref) => refLink(view, ref, { withType: false }))}</div>`;
  const target = view === "reacter" ? "On the reactants of" : "On";
  const summary = `${counted(voters.length, "reacter")} gave ${total("up")} and ${total("down")} to ${counted(targets.length, view === "reacter" ? "owner" : view)}`;
  return html`<figure class="votes">
      <h3>Who voted</h3>
      <h3>${target}</h3>
      ${names(voters, "reacter")}
      <svg role="img" aria-label=${summary} viewBox="0 0 100 100" preserveAspectRatio="none">
        ${lines("up")} ${lines("down")}
      </svg>
      ${names(targets, view)}
      <figcaption>
        <span class="up">${total("up")}</span> <span class="down">${total("down")}</span>
        <span class="soft">A thicker line is more votes.</span>
      </figcaption>
    </figure>
    <details>
      <summary>The picture as a table</summary>
      ${table(
        ["Who voted", target, "Up#", "Down#"],
        flows.map(({ from, to, up, down }) => [
          refLink("reacter", from),
          refLink(view, to),
          whole(up),
          whole(down),
        ]),
      )}
    </details>`;
}
