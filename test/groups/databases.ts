import { loadSuites } from "../support/groups.js";

await loadSuites("database", "storage", "tenants");
