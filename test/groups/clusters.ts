import { loadSuites } from "../support/groups.js";

// Slow when it has database servers, so it starts early: see browser.ts.
await loadSuites("clusters");
