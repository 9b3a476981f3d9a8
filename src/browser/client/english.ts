/** Every text that a visitor sees or hears. `{name}` stands for a value, and `count` chooses among plural forms. */
export const ENGLISH = {
  votes: "Votes",
  reactions: "Reactions",
  rating: "Rating",
  applause: "Applause",
  button: "{type}, {count}",
  yourRating: "Your {type} rating",
  star: "{count} of {most}",
  average: "Average",
  ratings: { one: "{count} rating", other: "{count} ratings" },
  clapped: "{type}, {count}, {given}/{most} given by you",
  given: "{given}/{most}",
  takeBack: "Take yours back",
  closed: "Closed",
  offline: "Offline",
  loadingReactions: "Loading reactions",
  signInForReactions: "Sign in to see reactions.",
  reactionsFailed: "Could not load reactions.",
  noSuchType: "No reaction type {types} applies here.",
  noEmojiType: "No reaction type with an emoji for a name applies here.",
  notSaved: "That could not be saved.",
  unconfirmed: "Could not confirm that it was saved. Checking…",
  tooManyGuests: "Too many new visitors from your network. Sign in, or try again {when}.",

  ranking: "Ranking",
  score: "Score",
  showNewOrder: "Show the new order",
  showMore: "Show more",
  nothingRanked: "Nothing is ranked yet.",
  rankingOffline: "Offline. The ranking will catch up when the connection is back.",
  loadingRanking: "Loading the ranking",
  signInForRanking: "Sign in to see the ranking.",
  rankingFailed: "Could not load the ranking.",

  distribution: "Ratings by stars",
  stars: { one: "{count} star", other: "{count} stars" },

  budgetLeft: {
    one: "You have {count} vote left of {total}.",
    other: "You have {count} votes left of {total}.",
  },
  budgetSpent: "No votes left. Take one back to move it.",
  budgetUnlimited: "You may vote for as many as you like.",
  loadingBudget: "Counting your votes",
  budgetFailed: "Could not count your votes.",
};

/** Why a reaction was not saved, by the error's code. The server's own messages are for developers. */
export const ENGLISH_ERRORS: Readonly<Record<string, string>> = {
  UNAUTHENTICATED: "Sign in to react.",
  FORBIDDEN: "You cannot react to this.",
  NOT_REGISTERED: "You cannot react to this.",
  CLOSED: "Voting on this has closed.",
  BUDGET_EXCEEDED: "You have too few votes left. Take one back first.",
  BANNED: "You can no longer react here.",
  RATE_LIMITED: "Too many reactions. Try again {when}.",
  OFFLINE: "Not saved: there is no connection.",
};
