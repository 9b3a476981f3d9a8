import { html, render } from "lit";
import type { ConnectionStatus, ReactionEvent } from "../client/index.js";
import { configure } from "../elements/index.js";
import { activity, ACTIVITY_FAILED } from "./activity.js";
import { CONSOLE_LINK } from "./console-link.js";
import { showBoards } from "./navigation.js";

const EVENTS_SHOWN = 8;
const STATUS_TEXT: Record<ConnectionStatus, string> = {
  idle: "Not connected",
  connecting: "Connecting",
  online: "Live",
  offline: "Offline",
};

function place(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}.`);
  return element;
}

const client = configure({ url: "graphql", tenant: "demo" });

showBoards(client, place("board"));
render(CONSOLE_LINK, place("console"));

client.watchStatus((status) =>
  render(html`<span class=${status}>${STATUS_TEXT[status]}</span>`, place("status")),
);

let events: ReactionEvent[] = [];
render(activity(events), place("activity"));
client.watchEvents(
  {},
  (event) => {
    events = [event, ...events].slice(0, EVENTS_SHOWN);
    render(activity(events), place("activity"));
  },
  () => render(ACTIVITY_FAILED, place("activity")),
);

place("script-address").textContent = new URL("plaudit.js", location.href).href;
