import { createClient } from "plaudit-client";
import { PlauditProvider } from "plaudit-client/react";
import { hydrateRoot } from "react-dom/client";
import { Board } from "./board.js";

const { token, data } = JSON.parse(document.getElementById("data")!.textContent);
const client = createClient({ url: "/plaudit/graphql", token });
const page = <PlauditProvider client={client} children={<Board data={data} />} />;
hydrateRoot(document.getElementById("board")!, page);
