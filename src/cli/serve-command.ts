import { Option, type Command } from "commander";
import { describeAddress } from "../database/drivers/index.js";
import { loadConfig, type ConfigFlags } from "../config/load.js";
import { checkSecrets, secretPath } from "../config/secrets.js";
import { checkAutoRegisterChosen, resolveSettings, type Settings } from "../config/settings.js";
import { DEMO_TENANT, deploymentSetting, withDemo } from "../demo/demo.js";
import { SetupError } from "../domain/errors.js";
import { passedOverNotice } from "../migrations/user/migration-files.js";
import { createLogger } from "../tenants/logging.js";
import { tuneGarbageCollection } from "./garbage-collection.js";

interface ServeFlags extends ConfigFlags {
  demo?: boolean;
  demoIfUnconfigured?: boolean;
}

function banner(settings: Settings, origin: string, demoStatus: string | undefined): string {
  const [{ auth, database }] = settings.tenants;
  const lines = [
    ["Demo", demoStatus],
    [settings.playground ? "Playground and API" : "API", `${origin}/graphql`],
    ["Console", settings.console !== false && `${origin}/console, which asks for the admin key`],
    [
      "Admin key",
      auth.adminKey ? "as set in auth.adminKey or PLAUDIT_ADMIN_KEY" : secretPath(settings, "adminKey"),
    ],
    ["Database", describeAddress(database)],
  ];
  const shown = lines
    .filter(([, value]) => value)
    .map(([label, value]) => `  ${`${label}:`.padEnd(20)}${value}\n`);
  return `Plaudit is running.\n${shown.join("")}`;
}

async function serve(flags: ServeFlags): Promise<void> {
  tuneGarbageCollection();
  // Loaded here, so that the other commands start without the GraphQL stack.
  const [{ listen }, { seedDemo }] = await Promise.all([
    import("../server/listen.js"),
    import("../demo/seed.js"),
  ]);
  const config = await loadConfig(flags);
  const { production } = resolveSettings(config);
  if (flags.demo && production) {
    throw new SetupError(
      "--demo lets anybody write, so it is refused with NODE_ENV=production. Leave it out.",
    );
  }
  const offersDemo = flags.demoIfUnconfigured === true && !production;
  const settingAgainstDemo = offersDemo ? deploymentSetting(config) : undefined;
  const demo = flags.demo ?? (offersDemo && !settingAgainstDemo);
  const settings = resolveSettings(demo ? withDemo(config) : config);
  checkSecrets(settings);
  checkAutoRegisterChosen(settings);
  const logger = createLogger(settings);
  const notice = passedOverNotice(settings.migrationsDir);
  if (notice) logger.warn({}, notice);
  // graphql-js can abandon a field that later fails. That is no reason to drop every socket.
  process.on("unhandledRejection", (err) =>
    logger.error({ err }, "A promise failed with nobody waiting for it"),
  );
  const server = await listen(settings, {
    logger,
    ...(demo && { demoTenant: DEMO_TENANT, prepare: (tenants) => seedDemo(tenants.get(DEMO_TENANT)) }),
  });
  // npm passes on the signal that the terminal has sent already, so a second one must not cut the shutdown short.
  const stopped = new Promise((resolve) => process.on("SIGTERM", resolve).on("SIGINT", resolve));
  const demoStatus = demo
    ? `${server.origin}/`
    : settingAgainstDemo && `off, because ${settingAgainstDemo} is set`;
  process.stdout.write(banner(settings, server.origin, demoStatus));
  logger.info({ signal: await stopped }, "Shutting down");
  await server.close();
}

export function addServeCommand(program: Command): void {
  program
    .command("serve")
    .description("migrate if allowed, then listen")
    .option("--config <file>", "the configuration file")
    .option("--host <host>", "the address to listen on")
    .option("--port <port>", "the port to listen on")
    .option("--demo", "also serve a demo board at /, in a tenant of its own")
    .addOption(
      new Option("--demo-if-unconfigured", "--demo, unless a real deployment is configured").hideHelp(),
    )
    .action(serve);
}
