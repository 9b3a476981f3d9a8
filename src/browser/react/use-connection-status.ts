import { useEffect, useState } from "react";
import type { ConnectionStatus } from "../client/index.js";
import { usePlaudit } from "./provider.js";

/** How the client keeps its watches current. It is `idle` on a server, and in the first render. */
export function useConnectionStatus(): ConnectionStatus {
  const client = usePlaudit();
  const [status, setStatus] = useState<ConnectionStatus>("idle");
  useEffect(() => client.watchStatus(setStatus), [client]);
  return status;
}
