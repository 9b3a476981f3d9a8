import { loadSuites } from "../support/groups.js";

// The slowest group must start first. Until Jest has timed the groups it starts the largest file first, which this
// comment sees to.
await loadSuites("browser");
