import { errorText, type RankingRow, type Reactant } from "plaudit-client";
import { useBudget, useConnectionStatus, useRanking, useReactant } from "plaudit-client/react";
import { useState } from "react";
import { ideasQuery, VOTES, type BoardData } from "./data.js";

function Idea({ idea, initial }: { idea: RankingRow["reactant"]; initial?: Reactant }) {
  const { reactant, counter, toggle, refusal } = useReactant(idea, { initial });
  const [votes, title] = [counter("Vote"), String(idea.extra?.title)];
  return (
    <li>
      <button
        aria-label={`${title}, votes: ${votes?.count ?? "…"}`}
        aria-pressed={votes?.viewerHasReacted ?? false}
        disabled={!reactant || reactant.closed}
        onClick={() => toggle("Vote")}
      >
        ▲ {votes?.count}
      </button>
      <h2>{title}</h2>
      <small>{idea.tags[0]}</small>
      {refusal && <p role="alert">{errorText(refusal)}</p>}
    </li>
  );
}

export function Board({ data }: { data: BoardData }) {
  const [status, setStatus] = useState("all");
  const ideas = useRanking(ideasQuery(status), { initial: data.ranking });
  const { budget } = useBudget(VOTES, { initial: data.budget });
  const offline = useConnectionStatus() === "offline";
  return (
    <>
      <h1>What should we build next?</h1>
      <p role="status">{`You have ${budget?.left} of ${budget?.total} votes left.`}</p>
      {["all", "open", "planned", "shipped"].map((name) => (
        <button key={name} aria-pressed={name === status} onClick={() => setStatus(name)}>
          {name}
        </button>
      ))}
      {offline && <p role="alert">Offline. The board will catch up when the connection is back.</p>}
      {ideas.error && <p role="alert">Could not load the ideas.</p>}
      <ol aria-busy={ideas.loading}>
        {ideas.rows.map(({ reactant: idea }) => (
          <Idea key={idea.key} idea={idea} initial={data.ideas.find(({ key }) => key === idea.key)} />
        ))}
      </ol>
      {ideas.hasMore && <button onClick={ideas.loadMore}>Load more</button>}
    </>
  );
}
