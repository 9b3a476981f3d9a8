import { loadSuites } from "../support/groups.js";

await loadSuites("domain", "reactions", "rankings");
