/** One answer's card, with the figures that explain its place. */
import { html, nothing, type TemplateResult } from "lit";
import { styleMap } from "lit/directives/style-map.js";
import type { Ranking, Reactant } from "../client/index.js";
import { findCounter } from "../client/optimistic.js";
import type { Order } from "./orders.js";
import type { Post } from "./questions.js";

export interface AnswerState {
  readonly order: Order;
  readonly ranking: Ranking | undefined;
  readonly rank: number | undefined;
  readonly reactant: Reactant | undefined;
  /** Whether the visitor has asked how scores are worked out. */
  readonly maths: boolean;
}

const UNKNOWN = "–";
const postedFormat = new Intl.DateTimeFormat(undefined, { weekday: "short", hour: "numeric" });

/** What the order counts, and the average that a naive sort would use. */
function tally({ order, reactant }: AnswerState): { label: string; text: string; average?: number } {
  const counter = (type: string) => reactant && findCounter(reactant, type);
  if (order.reactionType) {
    const ratings = counter(order.reactionType);
    return {
      label: "Ratings",
      text: `${ratings?.count ?? UNKNOWN}`,
      average: ratings?.meanRate ?? undefined,
    };
  }
  const [up = 0, down = 0] = [counter("Like")?.count, counter("Dislike")?.count];
  return {
    label: "Votes",
    text: reactant ? `${up} of ${up + down} up` : UNKNOWN,
    average: up + down > 0 ? up / (up + down) : undefined,
  };
}

function figure(name: string, label: string, text: string | undefined): TemplateResult {
  return html`<div class=${name}>
    <dt>${label}</dt>
    <dd>${text ?? UNKNOWN}</dd>
  </div>`;
}

function explanation(state: AnswerState, score: number | undefined): TemplateResult {
  const { order, ranking, reactant, maths } = state;
  const posted = order.by === "HOT" && reactant?.createdAt;
  const { label, text, average } = tally(state);
  const prior = maths ? ranking?.prior?.mean : undefined;
  const plain = (value: number | undefined) =>
    order.reactionType ? value?.toFixed(2) : value === undefined ? undefined : `${(value * 100).toFixed(1)}%`;
  const mark = (name: string, value: number | undefined) =>
    value === undefined || !order.scale
      ? nothing
      : html`<i class=${name} style=${styleMap({ "--at": value / order.scale })}></i>`;

  return html`<div class="why ${order.scale ? "scaled" : ""} ${maths ? "asked" : ""}">
    <dl>
      ${figure("tally", label, text)}
      ${figure("average", order.reactionType ? "Average" : "Liked by", plain(average))}
      ${prior === undefined ? nothing : figure("prior", "Prior", plain(prior))}
      ${posted ? figure("posted", "Posted", postedFormat.format(new Date(posted))) : nothing}
      ${figure("score", "Score", order.scale ? plain(score) : score?.toFixed(order.digits))}
    </dl>
    <div class="scale" aria-hidden="true">
      ${mark("score", score)}${mark("prior", prior)}${mark("average", average)}
    </div>
  </div>`;
}

export function answerCard({ key, title, body }: Post, state: AnswerState): TemplateResult {
  const entry = state.ranking?.nodes.find(({ reactant }) => reactant.key === key);
  return html`<article slot=${key} class="card answer ${state.rank === 1 ? "first" : ""}">
    <span class="rank" aria-hidden="true">${state.rank}</span>
    <div class="text">
      <h3>${title}</h3>
      <p>${body}</p>
      <div class="actions">
        <plaudit-reactions
          reactant-type="Answer"
          reactant-key=${key}
          label="Votes on: ${title}"
        ></plaudit-reactions>
        <plaudit-reactions
          kind="stars"
          reactant-type="Answer"
          reactant-key=${key}
          label="Rating of: ${title}"
        ></plaudit-reactions>
      </div>
    </div>
    ${explanation(state, entry?.score)}
  </article>`;
}
