import { html, LitElement, nothing, type TemplateResult } from "lit";
import type { PlauditClient, Ranking, Reactant } from "../client/index.js";
import { answerCard } from "./answer.js";
import { ORDERS, type Order } from "./orders.js";
import { QUESTIONS, type Question } from "./questions.js";

/** The chosen question with its answers. It draws into the page itself, so the page's style sheet applies. */
export class Board extends LitElement {
  static override properties = {
    question: { state: true },
    order: { state: true },
    ranking: { state: true },
    hold: { state: true },
  };

  declare private question: Question;
  declare private order: Order;
  declare private ranking: Ranking | undefined;
  declare private hold: boolean;
  private readonly answers = new Map<string, Reactant>();

  constructor(client: PlauditClient) {
    super();
    this.order = ORDERS[0];
    this.followAddress();
    addEventListener("hashchange", () => this.followAddress());
    for (const { key } of QUESTIONS.flatMap(({ answers }) => answers)) {
      client.watchReactant({ type: "Answer", key }, (reactant) => {
        this.answers.set(key, reactant);
        this.requestUpdate();
      });
    }
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  protected override render(): TemplateResult {
    const { question, order, ranking } = this;
    return html`${this.renderTopics()} ${this.renderQuestion()} ${this.renderOrders()}
      <plaudit-ranking
        reactant-type="Answer"
        group=${question.key}
        by=${order.by}
        reaction-type=${order.reactionType ?? nothing}
        label="Answers"
        ?hold=${this.hold}
        @plaudit-ranking=${({ detail }: CustomEvent<Ranking>) => (this.ranking = detail)}
      >
        ${question.answers.map((answer) =>
          answerCard(answer, { order, ranking, reactant: this.answers.get(answer.key) }),
        )}
      </plaudit-ranking>`;
  }

  private followAddress(): void {
    this.question = QUESTIONS.find(({ key }) => location.hash === `#${key}`) ?? QUESTIONS[0];
  }

  private renderTopics(): TemplateResult {
    return html`<nav class="topics" aria-label="Questions">
      ${QUESTIONS.map(
        ({ key, topic }) =>
          html`<a href="#${key}" aria-current=${key === this.question.key ? "page" : nothing}>${topic}</a>`,
      )}
    </nav>`;
  }

  private renderQuestion(): TemplateResult {
    const { key, title, body } = this.question;
    return html`<section class="question">
      <h1>${title}</h1>
      <p>${body}</p>
      <div class="actions">
        <plaudit-reactions kind="emoji" reactant-type="Question" reactant-key=${key}></plaudit-reactions>
        <plaudit-reactions kind="claps" reactant-type="Question" reactant-key=${key}></plaudit-reactions>
      </div>
    </section>`;
  }

  private renderOrders(): TemplateResult {
    const prior = this.ranking?.prior;
    const choose = (order: Order): void => {
      this.order = order;
      this.ranking = undefined;
    };
    return html`<div class="toolbar">
        <h2>${this.question.answers.length} answers</h2>
        <label class="hold">
          <input type="checkbox" role="switch" @change=${() => (this.hold = !this.hold)} />
          Hold still while I read
        </label>
        <div class="orders" role="radiogroup" aria-label="Order">
          ${ORDERS.map(
            (order) =>
              html`<label>
                <input
                  type="radio"
                  name="order"
                  ?checked=${order === ORDERS[0]}
                  @change=${() => choose(order)}
                />
                ${order.name}
              </label>`,
          )}
        </div>
      </div>
      <p class="explanation">
        ${this.order.explanation}
        ${prior ? `It weighs as much as ${prior.weight.toFixed(1)} ${this.order.reactionType ? "ratings" : "votes"}.` : nothing}
      </p>`;
  }
}
