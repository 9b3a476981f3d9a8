import { jest } from "@jest/globals";
import WebSocket from "ws";
import { createClient } from "../../../src/browser/client/index.js";
import { cleanUp } from "../../support/backends.js";

/** A client whose real sockets the test can see, with every message that they sent. */
export function openClient(plaudit, options = {}) {
  const [sockets, sent] = [[], []];
  const network = { down: false };

  class ObservedSocket extends WebSocket {
    constructor(url, protocol) {
      super(url, protocol);
      sockets.push(this);
      if (network.down) this.terminate();
    }

    override send(text) {
      sent.push(JSON.parse(text));
      super.send(text);
    }
  }

  const client = createClient({ url: plaudit.url, WebSocket: ObservedSocket, ...options });
  cleanUp(() => client.close());
  const count = (type) => sent.filter((message) => message.type === type).length;

  return {
    client,
    sockets,
    sent,
    activeSubscriptions: () => count("subscribe") - count("complete"),
    cutSockets() {
      network.down = true;
      for (const socket of sockets) socket.terminate();
    },
    allowSockets: () => void (network.down = false),
  };
}

/** Lets every HTTP request through, and counts it. */
export function spyOnFetch() {
  const spy = jest.spyOn(globalThis, "fetch");
  cleanUp(() => spy.mockRestore());
  return spy;
}

export function counter(reactant, type = "Like") {
  return reactant?.counters.find((candidate) => candidate.type.name === type);
}

/** Every state that a watch gives. */
export function statesOf(client, ref) {
  const states = [];
  client.watchReactant(ref, (reactant) => states.push(reactant));
  return states;
}
