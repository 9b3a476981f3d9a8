import { loadSuites } from "../support/groups.js";

await loadSuites("browser");
