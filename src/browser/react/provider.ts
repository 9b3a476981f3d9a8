import { createContext, createElement, useContext, type ReactNode } from "react";
import { PlauditClientError, type PlauditClient } from "../client/index.js";

const ClientContext = createContext<PlauditClient | undefined>(undefined);

/** Gives the hooks below it their client. Give it a new client when someone signs in or out. */
export function PlauditProvider({
  client,
  children,
}: {
  client: PlauditClient;
  children?: ReactNode;
}): ReactNode {
  return createElement(ClientContext.Provider, { value: client }, children);
}

/** The client of the nearest `PlauditProvider`. */
export function usePlaudit(): PlauditClient {
  const client = useContext(ClientContext);
  if (client) return client;
  throw new PlauditClientError(
    "BAD_USER_INPUT",
    "Plaudit's hooks need a <PlauditProvider client={…}> above them.",
  );
}
