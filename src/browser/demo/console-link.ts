import { html } from "lit";

export const CONSOLE_LINK = html`<p>
    Thirty brand-new accounts have pushed one story up the front page. Find them, take their votes out, and
    watch it fall.
  </p>
  <a class="button" href="console#/unusual?tenant=demo&order=GRAVITY" target="_blank"
    >Find them in the console</a
  >
  <p class="small">It asks for the admin key. The server’s start-up message says where that is.</p>`;
