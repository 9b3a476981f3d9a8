/** The tenant behind `serve --demo`. */
import { resolve } from "node:path";
import type { PlauditConfig } from "../config/config.js";
import { keyOptions } from "../config/settings.js";
import { SetupError } from "../domain/errors.js";

export const DEMO_TENANT = "demo";

/**
 * The settings that somebody changes while trying Plaudit out. Any other one names real data, real users or real
 * infrastructure, and a board that anybody may write to should not appear beside those unasked.
 */
const TRIAL_SETTINGS = [
  "host",
  "port",
  "dataDir",
  "logLevel",
  "limits",
  "playground",
  "console",
  "introspection",
  "auth.guests",
];

/** The first setting that shows this to be a real deployment, if one does. `npm start` then leaves the demo out. */
export function deploymentSetting({ auth = {}, ...rest }: PlauditConfig): string | undefined {
  const names = [...Object.keys(rest), ...Object.keys(auth).map((name) => `auth.${name}`)];
  return names.find((name) => !TRIAL_SETTINGS.includes(name));
}

/** Why the demo cannot be served, if it cannot: its tenant's name is taken, or it would inherit a setting that breaks it. */
function obstacle(config: PlauditConfig): string | undefined {
  if (config.tenants?.[DEMO_TENANT]) return `tenants.${DEMO_TENANT} takes the name of its tenant`;
  for (const table of ["reactants", "reacters"] as const) {
    const { type } = keyOptions(config.customize?.[table]);
    if (type !== "string") return `customize.${table}.keyType is ${type}, and its keys are strings`;
  }
  if (config.autoMigrate === false) return "autoMigrate is false, so its tables would not be made";
  if (config.autoRegisterReacters === false)
    return "autoRegisterReacters is false, so its guests could not react";
  return undefined;
}

/** The configuration with the demo's tenant added, in a file of its own: it never touches the real database. */
export function withDemo(config: PlauditConfig): PlauditConfig {
  const reason = obstacle(config);
  if (reason) throw new SetupError(`Cannot serve the demo: ${reason}. Change that, or start without --demo.`);
  return {
    ...config,
    tenants: {
      ...config.tenants,
      [DEMO_TENANT]: {
        database: `sqlite:${resolve(config.dataDir ?? "data", "demo.sqlite")}`,
        auth: { guests: true, publicReads: true },
      },
    },
  };
}
