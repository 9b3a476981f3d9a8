/** The other end of another-process.ts. Its one argument is the configuration, as JSON. */
import { resolveSettings } from "../../dist/config/settings.js";
import { Tenants } from "../../dist/tenants/tenants.js";

let time = Date.now();
const ignore = () => undefined;
const tenants = await Tenants.open(resolveSettings(JSON.parse(process.argv[2])), {
  logger: { info: ignore, warn: ignore, error: console.error },
  clock: { now: () => time },
});

process.on("disconnect", () => process.exit());
process.on("message", async ({ id, now, service, method, args }) => {
  time = now;
  try {
    process.send({ id, result: await tenants.get()[service][method](...args) });
  } catch ({ code, message, details }) {
    process.send({ id, error: { code, message, details } });
  }
});
process.send("ready");
