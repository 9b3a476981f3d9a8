import { expect, jest, test } from "@jest/globals";
import { ClusterDatabase } from "../../src/database/drivers/networked/cluster.js";
import { Host } from "../../src/database/drivers/networked/host.js";

function primary() {
  const server = {
    notifier: { listen: jest.fn() },
    primaryStatus: async () => ({ timeline: 1, hasPeers: false }),
    connect: async () => undefined,
    resume() {},
    abandon() {},
    close: async () => undefined,
  };
  return { host: new Host("first", server, server), notifier: server.notifier };
}

test("a listener that is set before any host is chosen listens on the one that is", async () => {
  const { host, notifier } = primary();
  const cluster = new ClusterDatabase({ kind: "cluster", hosts: [] }, [host], undefined);
  const onCommit = () => undefined;
  cluster.notifier.listen(onCommit);
  await cluster.connect().finally(() => cluster.close());
  expect(notifier.listen).toHaveBeenLastCalledWith(onCommit);
});
