import { loadSuites } from "../support/groups.js";

await loadSuites("clusters");
