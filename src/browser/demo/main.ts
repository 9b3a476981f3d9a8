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
  polling: "Polling",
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

let events: ReactionEvent[] = [];
let eventsFailed = false;
let status: ConnectionStatus = "idle";

function showActivity(): void {
  render(eventsFailed ? ACTIVITY_FAILED : activity(events, status), place("activity"));
}

client.watchStatus((newStatus) => {
  status = newStatus;
  render(html`<span class=${status}>${STATUS_TEXT[status]}</span>`, place("status"));
  showActivity();
});

client.watchEvents(
  {},
  (event) => {
    events = [event, ...events].slice(0, EVENTS_SHOWN);
    showActivity();
  },
  () => {
    eventsFailed = true;
    showActivity();
  },
);

place("script-address").textContent = new URL("plaudit.js", location.href).href;
