import { html, nothing, type TemplateResult } from "lit";
import type { PlauditClient, Ranking } from "../client/index.js";
import { answerCard } from "./answer.js";
import { ORDERS, type Order } from "./orders.js";
import { QUESTIONS, type Question } from "./questions.js";
import { View } from "./view.js";

function toggle(label: string, onChange: () => void): TemplateResult {
  return html`<label class="switch"
    ><input type="checkbox" role="switch" @change=${onChange} />${label}</label
  >`;
}

/** One question with its answers, in an order of the visitor's choice. */
export class QuestionBoard extends View {
  static override properties = {
    question: { attribute: false },
    order: { state: true },
    ranking: { state: true },
    hold: { state: true },
    maths: { state: true },
  };

  declare question: Question;
  declare private order: Order;
  declare private ranking: Ranking | undefined;
  declare private hold: boolean;
  declare private maths: boolean;
  private readonly answers = this.watchPosts(
    "Answer",
    QUESTIONS.flatMap(({ answers }) => answers),
  );

  constructor(client: PlauditClient) {
    super(client);
    this.question = QUESTIONS[0];
    this.order = ORDERS[0];
    this.hold = this.maths = false;
  }

  protected override render(): TemplateResult {
    const { question, order, ranking, maths } = this;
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
          answerCard(answer, {
            order,
            ranking,
            maths,
            rank: this.rankOf(answer.key),
            reactant: this.answers.get(answer.key),
          }),
        )}
      </plaudit-ranking>`;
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
    return html`<section class="intro question">
      <h1>${title}</h1>
      <p>${body}</p>
      <div class="actions">
        <plaudit-reactions kind="emoji" reactant-type="Question" reactant-key=${key}></plaudit-reactions>
        <plaudit-reactions kind="claps" reactant-type="Question" reactant-key=${key}></plaudit-reactions>
      </div>
    </section>`;
  }

  private renderOrders(): TemplateResult {
    const choose = (order: Order): void => {
      this.order = order;
      this.ranking = undefined;
    };
    return html`<div class="toolbar">
        <h2>${this.question.answers.length} answers</h2>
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
      <div class="explanation">
        <p>${this.order.explanation}</p>
        ${toggle("Hold still", () => (this.hold = !this.hold))}
        ${toggle("Show the maths", () => (this.maths = !this.maths))}
        ${this.maths ? this.renderMaths() : nothing}
      </div>`;
  }

  private renderMaths(): TemplateResult {
    const { by, maths } = this.order;
    const prior = this.ranking?.prior;
    return html`<p class="maths">
      <code>${by}</code> ${maths}
      ${prior ? `The prior weighs as much as ${prior.weight.toFixed(1)} ratings.` : nothing}
    </p>`;
  }
}
