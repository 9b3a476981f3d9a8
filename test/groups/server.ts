import { loadSuites } from "../support/groups.js";

await loadSuites("server", "fairness");
