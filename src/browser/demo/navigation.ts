/** Shows the board that the address names. */
import { html, nothing, render } from "lit";
import type { PlauditClient } from "../client/index.js";
import { FrontPage } from "./front-page.js";
import { IdeaBoard } from "./idea-board.js";
import { POLL_BOARD } from "./poll-board.js";
import { QuestionBoard } from "./question-board.js";
import { QUESTIONS } from "./questions.js";

customElements.define("demo-questions", QuestionBoard);
customElements.define("demo-front-page", FrontPage);
customElements.define("demo-ideas", IdeaBoard);

export function showBoards(client: PlauditClient, place: HTMLElement): void {
  const questions = new QuestionBoard(client);
  const boards = [
    { hash: `#${QUESTIONS[0].key}`, name: "Answers", view: questions },
    { hash: "#front-page", name: "Front page", view: new FrontPage(client) },
    { hash: "#ideas", name: "Ideas", view: new IdeaBoard(client) },
    { hash: "#polls", name: "Polls", view: POLL_BOARD },
  ] as const;

  function show(): void {
    const shown = boards.find(({ hash }) => hash === location.hash) ?? boards[0];
    questions.question = QUESTIONS.find(({ key }) => location.hash === `#${key}`) ?? QUESTIONS[0];
    document.title = `${shown.name} · Plaudit demo`;
    const links = boards.map(
      ({ hash, name }) =>
        html`<a href=${hash} aria-current=${hash === shown.hash ? "true" : nothing}>${name}</a>`,
    );
    render(
      html`<nav class="boards" aria-label="Boards">${links}</nav>
        ${shown.view}`,
      place,
    );
  }

  addEventListener("hashchange", show);
  show();
}
