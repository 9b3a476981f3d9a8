/** The board's text. Plaudit stores none of it: it knows these questions and answers by their keys. */

export interface Post {
  readonly key: string;
  readonly title: string;
  readonly body: string;
}

export interface Question extends Post {
  readonly topic: string;
  readonly answers: readonly Post[];
}

export const QUESTIONS: readonly [Question, ...Question[]] = [
  {
    key: "sorting",
    topic: "Sorting",
    title: "How should I sort posts by up and down votes?",
    body: "A post with two up votes and nothing against it sits above one that dozens of readers liked. What is a fairer order?",
    answers: [
      {
        key: "prior",
        title: "Give every post a head start",
        body: "Start each with a few typical votes. Real ones soon take over.",
      },
      {
        key: "wilson",
        title: "Sort by the worst case",
        body: "Ask how bad a post could really be. It rises as the doubt shrinks.",
      },
      {
        key: "difference",
        title: "Just subtract the down votes",
        body: "Anyone can check the sum. The catch is that whatever was posted first gathers the most votes, good or not.",
      },
      {
        key: "decay",
        title: "Let votes fade with age",
        body: "Count the time of posting too, so that a new post needs fewer votes to be seen.",
      },
      {
        key: "shuffle",
        title: "Shuffle them for every reader",
        body: "No post gets an unfair start. Nobody finds the good ones, either.",
      },
    ],
  },
  {
    key: "flaky",
    topic: "Flaky tests",
    title: "What should we do about a test that fails once in fifty runs?",
    body: "It passes on every laptop, and fails on the build server about once a week. People have started to ignore red builds.",
    answers: [
      {
        key: "conditions",
        title: "Wait for a condition, never for a duration",
        body: "A sleep is a guess about how fast the machine is. Poll for the thing you need, under a generous deadline.",
      },
      {
        key: "loop",
        title: "Run it a thousand times on a busy machine",
        body: "Once it fails within a minute, it is an ordinary bug. It may well be in the product and not in the test.",
      },
      {
        key: "retry",
        title: "Retry it automatically",
        body: "The build turns green today. If the race is real, your users will be the ones to find it.",
      },
      {
        key: "clock",
        title: "Give the code a clock that the test controls",
        body: "Midnight, month ends and time-outs then happen when you say so, and take no time at all.",
      },
    ],
  },
  {
    key: "money",
    topic: "Storing money",
    title: "Which column type should hold an amount of money?",
    body: "Our invoice totals are sometimes a cent off the sum of their lines. We store prices as floating-point numbers.",
    answers: [
      {
        key: "integers",
        title: "An integer of the smallest unit",
        body: "Sums of cents are exact in every language. Store the currency beside it, as not all have two decimals.",
      },
      {
        key: "decimal",
        title: "DECIMAL, with digits to spare",
        body: "The database does exact arithmetic for you. Check that your driver does not turn it back into a float.",
      },
      {
        key: "round",
        title: "Keep the floats and round at the end",
        body: "It needs no migration, and it is right nearly every time.",
      },
      {
        key: "allocate",
        title: "Any exact type, plus a rule for remainders",
        body: "A third of ten dollars fits no column. Decide which line gets the odd cent, and the totals will agree.",
      },
    ],
  },
];
