import { loadSuites } from "../support/groups.js";

await loadSuites("delivery", "webhooks");
