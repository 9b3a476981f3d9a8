import { loadSuites } from "../support/groups.js";

await loadSuites("cli", "config", "docs", "demo");
