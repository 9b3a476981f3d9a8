/** The other end of another-process.ts. Its one argument is the configuration, as JSON. */
import { resolveSettings } from "../../dist/config/settings.js";
import { Tenants } from "../../dist/tenants/tenants.js";

let time = Date.now();
const ignore = () => undefined;
const tenants = await Tenants.open(resolveSettings(JSON.parse(process.argv[2])), {
  logger: { info: ignore, warn: ignore, error: console.error },
  clock: { now: () => time },
});

const { writer, writes } = tenants.get();
const started = new WeakSet();
let stalled = 0;
/** From now on each job takes one small step after the one that accepts it, and then waits for ever. */
writes.stallJobs = () => {
  const step = writer.step.bind(writer);
  writer.step = (size, ...rest) => {
    if (started.has(size)) return new Promise(() => stalled++);
    started.add(Object.assign(size, { rows: 10 }));
    return step(size, ...rest);
  };
};
writes.stalledJobs = () => stalled;

process.on("disconnect", () => process.exit());
process.on("message", async ({ id, now, method, args }) => {
  time = now;
  try {
    process.send({ id, result: await writes[method](...args) });
  } catch ({ code, message, details }) {
    process.send({ id, error: { code, message, details } });
  }
});
process.send("ready");
