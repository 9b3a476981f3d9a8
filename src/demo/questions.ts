/** The seed of the question-and-answer board. Its dates are fixed, as none of its orders depends on the present. */
import type { ReactionTypeInput } from "../domain/reaction-types.js";
import type { Ref } from "../domain/refs.js";
import { HOUR_MS } from "../domain/time.js";
import type { ReactInput } from "../reactions/write/reacting.js";
import type { ReactantInput } from "../reactions/write/registering.js";

interface AnswerSeed {
  readonly key: string;
  readonly hoursLater: number;
  readonly up: number;
  readonly down: number;
  readonly stars: readonly number[];
}

interface QuestionSeed {
  readonly key: string;
  /** A count for each of EMOJI. */
  readonly emoji: readonly number[];
  readonly claps: readonly number[];
  readonly answers: readonly AnswerSeed[];
}

const EMOJI = ["❤️", "💡", "🎉", "🤔"];
const ASKED_AT = Date.UTC(2025, 0, 6, 9);
const VOTING_FROM = ASKED_AT + 48 * HOUR_MS;

// The orders disagree about the winner, and one up vote lifts each question's second answer to the top of BEST.
const QUESTIONS: readonly QuestionSeed[] = [
  {
    key: "sorting",
    emoji: [12, 7, 3, 2],
    claps: [10, 8, 5, 10, 3, 6],
    answers: [
      { key: "prior", hoursLater: 3, up: 21, down: 3, stars: [5, 4, 5, 5, 4, 5, 4] },
      { key: "wilson", hoursLater: 2, up: 20, down: 3, stars: [5, 5, 4, 5, 5, 4] },
      { key: "difference", hoursLater: 0, up: 44, down: 23, stars: [3, 4, 2, 3, 4, 3, 3, 2] },
      { key: "decay", hoursLater: 30, up: 2, down: 0, stars: [5] },
      { key: "shuffle", hoursLater: 5, up: 13, down: 15, stars: [1, 4, 2, 1] },
    ],
  },
  {
    key: "flaky",
    emoji: [5, 9, 1, 6],
    claps: [4, 10, 7],
    answers: [
      { key: "conditions", hoursLater: 4, up: 17, down: 2, stars: [5, 4, 5, 4, 5] },
      { key: "loop", hoursLater: 1, up: 16, down: 2, stars: [5, 5, 5, 4] },
      { key: "retry", hoursLater: 0, up: 19, down: 21, stars: [2, 1, 4, 3, 1] },
      { key: "clock", hoursLater: 26, up: 3, down: 0, stars: [4, 5] },
    ],
  },
  {
    key: "money",
    emoji: [8, 4, 2, 3],
    claps: [6, 2, 9, 5],
    answers: [
      { key: "integers", hoursLater: 1, up: 26, down: 4, stars: [5, 4, 4, 5, 4, 4] },
      { key: "decimal", hoursLater: 0, up: 25, down: 4, stars: [4, 4, 5, 4, 5] },
      { key: "round", hoursLater: 2, up: 6, down: 18, stars: [1, 2, 1] },
      { key: "allocate", hoursLater: 28, up: 2, down: 0, stars: [5, 5, 5] },
    ],
  },
];

// Stars have no mass, so that an answer's weight is its votes alone.
export const QUESTION_TYPES: readonly ReactionTypeInput[] = [
  { name: "Star", minRate: 1, maxRate: 5, rateStep: 1, reactantTypes: ["Answer"] },
  { name: "Clap", mass: 1, minRate: 1, maxRate: 10, rateStep: 1, reactantTypes: ["Question"] },
  ...EMOJI.map((name) => ({ name, reactantTypes: ["Question"] })),
];

export const QUESTION_REACTANTS: readonly ReactantInput[] = QUESTIONS.flatMap(({ key: group, answers }) => [
  { type: "Question", key: group, createdAt: new Date(ASKED_AT) },
  ...answers.map(({ key, hoursLater }) => ({
    type: "Answer",
    key,
    group,
    createdAt: new Date(ASKED_AT + hoursLater * HOUR_MS),
  })),
]);

/** One reaction per rate, each from a reacter of its own. */
function reactions(reactant: Ref, type: string, rates: readonly number[]): ReactInput[] {
  return rates.map((rate, at) => ({
    reacter: { type: "Seed", key: `${type} ${at + 1}` },
    reactant,
    type,
    rate,
    createdAt: new Date(VOTING_FROM + at * HOUR_MS),
  }));
}

function ones(count = 0): number[] {
  return Array<number>(count).fill(1);
}

export function questionReactions(): ReactInput[] {
  return QUESTIONS.flatMap(({ key, emoji, claps, answers }) => [
    ...EMOJI.flatMap((name, at) => reactions({ type: "Question", key }, name, ones(emoji[at]))),
    ...reactions({ type: "Question", key }, "Clap", claps),
    ...answers.flatMap(({ key, up, down, stars }) => [
      ...reactions({ type: "Answer", key }, "Like", ones(up)),
      ...reactions({ type: "Answer", key }, "Dislike", ones(down)),
      ...reactions({ type: "Answer", key }, "Star", stars),
    ]),
  ]);
}
