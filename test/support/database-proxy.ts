import { once } from "node:events";
import { connect, createServer, type AddressInfo } from "node:net";
import { cleanUp } from "./backends.js";

/** A TCP proxy in front of a test's own database server, which can step in when a given statement passes. */
export async function proxyTo(database) {
  const url = new URL(database.url);
  const target = { host: url.hostname, port: Number(url.port) };
  const sockets = new Set<ReturnType<typeof connect>>();
  let trap;

  const server = createServer({ noDelay: true }, (client) => {
    if (proxy.refusing) return void client.destroy();
    const upstream = connect({ ...target, noDelay: true });
    let linked = true;
    for (const socket of [client, upstream]) {
      sockets.add(socket.on("error", () => undefined));
      socket.on("close", () => {
        sockets.delete(socket);
        if (linked) for (const end of [client, upstream]) end.destroy();
      });
    }
    upstream.on("data", (packet) => linked && client.write(packet));
    client.on("data", (packet) => {
      if (!trap?.pattern.test(packet.toString("latin1"))) return void upstream.write(packet);
      const { act, resolve } = trap;
      trap = undefined;
      const step = {
        /** Sends the statement on, and waits for the database's answer. */
        async forward() {
          upstream.write(packet);
          await once(upstream, "data");
        },
        /** From now on the two sides hear nothing of each other, not even a close. */
        unlink: () => void (linked = false),
        closeClient: () => void client.destroy(),
        closeDatabase: () => void upstream.destroy(),
      };
      resolve(act(step));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  cleanUp(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });

  url.port = String((server.address() as AddressInfo).port);
  // It has to read the statements.
  url.searchParams.set("sslmode", "disable");
  const proxy = {
    url: url.href,
    /** Where new connections go. Open ones stay where they are. */
    target,
    /** While set, new connections are dropped. */
    refusing: false,
    /** Hands the next packet that matches to `act`, instead of forwarding it. Resolves when that is done. */
    intercept: (pattern, act) => new Promise((resolve) => (trap = { pattern, act, resolve })),
    /** Drops every connection, and refuses new ones. */
    goDown() {
      proxy.refusing = true;
      for (const socket of sockets) socket.destroy();
    },
  };
  return proxy;
}
