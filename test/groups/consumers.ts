import { loadSuites } from "../support/groups.js";

await loadSuites("library", "clients", "examples");
