/** The tabs that the playground opens with. In the demo they act on an answer of its board. */

// Comments are wrapped to fit the editor on a phone.
const AS_A_GUEST = `# Press the play button.
# You are a guest in the
# demo, so you need no
# token. The board shows
# what you do here.`;

const WITH_A_TOKEN = `# Reacting needs a token:
#  npx plaudit token alice
# Put it in Headers, below:
#  { "Authorization":
#    "Bearer TOKEN" }
# Or use the admin key as
# the token, and add
#  reacter: {key: "alice"}
# to the input. Then press
# the play button.`;

export function exampleQueries(inDemo: boolean): string[] {
  const key = inDemo ? "wilson" : "1";
  const group = inDemo ? `\n      group: "sorting"` : "";
  return [
    `${inDemo ? AS_A_GUEST : WITH_A_TOKEN}
mutation React {
  toggleReaction(
    input: {
      reactant: {
        type: "Answer"
        key: "${key}"
      }
      type: "Like"
    }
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
    `# One reactant's counts.
# With a token, your own
# reactions are marked.
query Read {
  reactant(
    ref: { type: "Answer", key: "${key}" }
  ) {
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
    `# The best come first. Try
# by: HOT or by: WILSON
# below the type, too.
query Rank {
  ranking(
    of: {
      type: "Answer"${group}
    }
  ) {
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
    `# Start this, then react in
# another window: events
# arrive as they happen.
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
