/** A page that uses every hook and an element from the built plaudit-client, in StrictMode, with new arguments at each render. */
import { createClient, type PlauditClient, type Reactant } from "plaudit-client";
import "plaudit-client/elements";
import {
  PlauditProvider,
  useConnectionStatus,
  useDistribution,
  useRanking,
  useRankings,
  useReactant,
} from "plaudit-client/react";
import { StrictMode, useState } from "react";
import { createRoot } from "react-dom/client";

interface Props {
  type: string;
  postKey: string;
  initial?: Reactant;
}

function Page({ type, postKey: key, initial }: Props) {
  const post = useReactant({ type, key }, { initial: initial && { ...initial } });
  const { rows, hasMore, loadMore, error } = useRanking({ of: { type, by: "COUNT" }, first: 60 });
  const { rankings } = useRankings({ of: { type }, groups: ["late"] });
  const { distribution } = useDistribution({ type, key }, "Star");
  const [changed, setChanged] = useState<string>();
  const shown = {
    status: useConnectionStatus(),
    likes: post.counter("Like")?.count ?? null,
    refusal: post.refusal?.code ?? null,
    keys: rows.map(({ reactant }) => reactant.key),
    groupSizes: rankings.map(({ ranking }) => ranking.totalCount),
    error: error?.code ?? null,
    rates: distribution?.rates,
    hasMore,
    changed,
  };
  return (
    <>
      <output>{JSON.stringify(shown)}</output>
      <button onClick={() => post.toggle("Like")}>Toggle</button>
      <button onClick={() => post.react("Star", 6)}>Six stars</button>
      <button onClick={loadMore}>More</button>
      <plaudit-reactions
        kind="stars"
        reactant-type={type}
        reactant-key={key}
        server={url}
        onplaudit-change={({ detail }) => setChanged(detail.type)}
      />
    </>
  );
}

const url = new URLSearchParams(location.search).get("url") ?? "";
let client: PlauditClient = createClient({ url });
const root = createRoot(document.body.appendChild(document.createElement("div")));

function show(props?: Props) {
  const page = <PlauditProvider client={client}>{props && <Page {...props} />}</PlauditProvider>;
  root.render(<StrictMode>{page}</StrictMode>);
}

/** Takes effect at the next `show`. */
function signIn(token: string, tenant?: string) {
  client = createClient({ url, token, tenant });
}

Object.assign(window, { show, signIn, client });
