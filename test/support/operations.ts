/** The documents that most API tests need. */
const COUNTS =
  "total { count weight } counters { type { name } count weight meanRate viewerHasReacted viewerRate }";
const PAYLOAD = `{ changed reaction { id rate weight createdAt } reactant { version ${COUNTS} } }`;

export const REACT = `mutation ($input: ReactInput!) { react(input: $input) ${PAYLOAD} }`;
export const UNREACT = `mutation ($input: UnreactInput!) { unreact(input: $input) ${PAYLOAD} }`;
export const TOGGLE = `mutation ($input: ReactInput!) { toggleReaction(input: $input) ${PAYLOAD} }`;
export const REACT_MANY = `mutation ($inputs: [ReactInput!]!) { reactMany(inputs: $inputs) { changed } }`;
export const REGISTER = `mutation ($inputs: [ReactantInput!]!) {
  registerReactants(inputs: $inputs) { key group hidden createdAt version extra } }`;
export const SAVE_TYPE = `mutation ($input: ReactionTypeInput!) { saveReactionType(input: $input) {
  name mass countsAsVote reactantTypes minRate maxRate exclusiveGroup publicReacters } }`;
export const MODERATE = `mutation ($refs: [ReacterRef!]!, $banned: Boolean, $discounted: Boolean, $reason: String) {
  moderateReacters(refs: $refs, banned: $banned, discounted: $discounted, reason: $reason) { key banned discounted } }`;
export const REACTANT = `query ($ref: ReactantRef!) {
  reactant(ref: $ref) { id registered group hidden createdAt version extra ${COUNTS} } }`;
export const RANKING = `query ($of: RankingInput!, $filter: RankingFilter, $first: Int! = 20, $after: String, $around: ID) {
  ranking(of: $of, filter: $filter, first: $first, after: $after, around: $around) {
    totalCount prior { weight mean } pageInfo { hasNextPage hasPreviousPage endCursor }
    nodes { rank score reactant { key } } } }`;

export const STAR = { name: "Star", mass: 1, minRate: 1, maxRate: 5 };
export const CLAP = { name: "Clap", mass: 1, minRate: 1, maxRate: 50 };

/** The variables of one reaction to a Post. */
export const on = (key, type = "Like", more = {}) => ({
  input: { reactant: { type: "Post", key: String(key) }, type, ...more },
});

/** Inputs for reactMany: `count` different reacters give one Post the same reaction. */
export const votes = (key, type, count, more = {}) =>
  Array.from(
    { length: count },
    (_, at) => on(key, type, { reacter: { key: `${type}-${at}` }, ...more }).input,
  );

export const counter = (reactant, name) => reactant.counters.find(({ type }) => type.name === name);
export const keysOf = (page) => page.nodes.map(({ reactant }) => reactant.key);
