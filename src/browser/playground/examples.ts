/** The tabs that the playground opens with. In the demo they act on an answer of its board. */

const AS_A_GUEST = `# Run it with the play button or Ctrl-Enter. You are a guest in the demo's
# tenant, so there is no token to paste, and the board shows what you do here.`;

const WITH_A_TOKEN = `# Reacting needs a token. Make one with
#   npx plaudit token alice
# and put it under Headers, below:
#   { "Authorization": "Bearer TOKEN" }
# The admin key goes there too. With it, say who reacts by adding
#   reacter: { key: "alice" }
# to the input. Then press the play button or Ctrl-Enter.`;

export function exampleQueries(inDemo: boolean): string[] {
  const answer = `{ type: "Answer", key: "${inDemo ? "wilson" : "1"}" }`;
  const answers = inDemo ? `type: "Answer", group: "sorting"` : `type: "Answer"`;
  return [
    `${inDemo ? AS_A_GUEST : WITH_A_TOKEN}
mutation React {
  toggleReaction(
    input: { reactant: ${answer}, type: "Like" }
  ) {
    reactant {
      counter(type: "Like") {
        count
        viewerHasReacted
      }
    }
  }
}
`,
    `# Every count of one reactant. With a token, your own reactions are marked.
query Read {
  reactant(ref: ${answer}) {
    total {
      count
      weight
    }
    counters {
      type {
        name
      }
      count
      viewerHasReacted
    }
  }
}
`,
    `# Try WILSON, HOT or CONTROVERSIAL as the order.
query Rank {
  ranking(of: { ${answers}, by: BAYESIAN }) {
    prior {
      weight
      mean
    }
    nodes {
      rank
      score
      reactant {
        key
      }
    }
  }
}
`,
    `# Start this, then react in another window: each event arrives as it happens.
subscription WatchLive {
  reactionEvents {
    kind
    reaction {
      type
      rate
      reactant {
        key
        total {
          count
        }
      }
    }
  }
}
`,
  ];
}
