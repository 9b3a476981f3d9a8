/** A German page with a hook and two elements. A server calls `render`, and the browser `hydrate`. */
import { createClient, type Reactant } from "plaudit-client";
import { translate } from "plaudit-client/elements";
import { PlauditProvider, useReactant } from "plaudit-client/react";
import { useEffect, useRef, useState } from "react";
import { hydrateRoot } from "react-dom/client";
import { renderToString } from "react-dom/server";

interface Props {
  url: string;
  initial: Reactant;
}

/** Apart from the page, so that its updates do not render the elements again. */
function Likes({ initial }: Pick<Props, "initial">) {
  return useReactant(initial, { initial }).counter("Like")?.count;
}

function Page({ url, initial }: Props) {
  const [changed, setChanged] = useState("");
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const stop = new AbortController();
    box.current?.addEventListener("plaudit-change", ({ detail }) => setChanged(detail.type), {
      signal: stop.signal,
    });
    return () => stop.abort();
  }, []);
  return (
    <div ref={box} lang="de">
      <output>
        <Likes initial={initial} />
        {` ${changed}`}
      </output>
      <plaudit-ranking
        server={url}
        reactant-type={initial.type}
        where={JSON.stringify({ tags: ["open"] })}
        first={1}
        more
        children-only={false}
        suppressHydrationWarning
      >
        <plaudit-reactions
          slot={initial.key}
          server={url}
          reactant-type={initial.type}
          reactant-key={initial.key}
          readonly={false}
          suppressHydrationWarning
        />
      </plaudit-ranking>
    </div>
  );
}

function pageOf(props: Props) {
  return <PlauditProvider client={createClient({ url: props.url })} children={<Page {...props} />} />;
}

translate("de", { showMore: "Mehr anzeigen" });

export const render = (props: Props) => renderToString(pageOf(props));
export const hydrate = (props: Props) => void hydrateRoot(document.querySelector("main")!, pageOf(props));
