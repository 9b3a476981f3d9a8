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
  "webhooks",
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

const IN_A_DRIVER =
  "What differs between databases belongs in that database's driver, in src/database/drivers.";
const DRIVER_IMPORTS = {
  regex: "(^|/)drivers/[^/]+/|^(mysql2|better-sqlite3|pg)(/|$)",
  message: IN_A_DRIVER,
};
const DATABASE_NAME = "/^(sqlite|better-sqlite3|mysql|mariadb|postgres)$/";
const DIALECT =
  "/SQLITE_|PRAGMA|information_schema|sqlite_master|FOR UPDATE|FORCE INDEX|INDEXED BY|STRAIGHT_JOIN|ON DUPLICATE KEY|pg_[a-z]|ILIKE|to_regclass|SET LOCAL/";
const DRIVER_SYNTAX = [
  `Literal[value=${DATABASE_NAME}]`,
  `Literal[raw=${DIALECT}]`,
  `TemplateElement[value.raw=${DIALECT}]`,
  "Literal[value=/^ER_/]",
  "MemberExpression[property.name='kind'][object.name='address']",
  "MemberExpression[property.name='kind'][object.property.name='address']",
].map((selector) => ({ selector, message: IN_A_DRIVER }));

function forbid(layer, folders, more = []) {
  const upward = { regex: `^(\\.\\./)+(${folders.join("|")})/`, message: `src/${layer} may not import it.` };
  const rulesOf = (...patterns) => ({ "no-restricted-imports": ["error", { patterns }] });
  return [
    { files: [`src/${layer}/**`], rules: rulesOf(upward, ...more) },
    {
      files: [`src/${layer}/**`],
      ignores: ["src/database/drivers/**"],
      rules: {
        ...rulesOf(upward, DRIVER_IMPORTS, ...more),
        "no-restricted-syntax": ["error", ...DRIVER_SYNTAX],
      },
    },
  ];
}

const PURE = { regex: "^[^.]", message: "src/domain is pure: no packages and no I/O." };
const FROZEN = { regex: "/storage/entities/", message: "A format is frozen, and the entities are not." };

export default defineConfig(
  { ignores: ["**/dist", "**/data", "coverage", "**/schema-types.ts"] },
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
  forbid("migrations/formats", ["browser", ...LAYERS.slice(0, LAYERS.indexOf("migrations"))], [FROZEN]),
);
