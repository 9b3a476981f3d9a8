import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

/** Imports point down this list, never up. The browser code talks to the API only. */
const LAYERS = [
  "cli",
  "library",
  "demo",
  "server",
  "graphql",
  "transfer",
  "tenants",
  "live",
  "rankings",
  "reactions",
  "migrations",
  "storage",
  "config",
  "database",
  "fairness",
  "domain",
];

function forbid(layer, folders, more = []) {
  const upward = { regex: `^(\\.\\./)+(${folders.join("|")})/`, message: `src/${layer} may not import it.` };
  return {
    files: [`src/${layer}/**`],
    rules: { "no-restricted-imports": ["error", { patterns: [upward, ...more] }] },
  };
}

const PURE = { regex: "^[^.]", message: "src/domain is pure: no packages and no I/O." };

export default defineConfig(
  { ignores: ["dist", "data", "coverage"] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["src/**/*.ts"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  LAYERS.map((layer, at) =>
    forbid(layer, ["browser", ...LAYERS.slice(0, at)], layer === "domain" ? [PURE] : []),
  ),
  forbid("browser", LAYERS),
);
