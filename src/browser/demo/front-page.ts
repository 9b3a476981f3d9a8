import { html, type TemplateResult } from "lit";
import { CONSOLE_LINK } from "./console-link.js";
import { row } from "./row.js";
import { STORIES } from "./stories.js";
import { View } from "./view.js";

const relative = new Intl.RelativeTimeFormat("en", { style: "narrow" });

function age(createdAt: string): string {
  const minutes = Math.max(Math.floor((Date.now() - Date.parse(createdAt)) / 60_000), 1);
  if (minutes < 60) return relative.format(-minutes, "minute");
  const hours = Math.floor(minutes / 60);
  return hours < 24 ? relative.format(-hours, "hour") : relative.format(-Math.floor(hours / 24), "day");
}

/** Stories ranked by GRAVITY. */
export class FrontPage extends View {
  private readonly stories = this.watchPosts("Story", STORIES);

  protected override render(): TemplateResult {
    const rows = STORIES.map((story) => {
      const createdAt = this.stories.get(story.key)?.createdAt;
      const body = createdAt ? `${story.body} · ${age(createdAt)}` : story.body;
      return row({ ...story, body }, { reactantType: "Story", rank: this.rankOf(story.key) });
    });
    return html`<section class="intro">
        <h1>Front page</h1>
        <p>Votes lift a story and age pulls it down, so a new one needs only a few to be seen.</p>
      </section>
      <div class="card callout">${CONSOLE_LINK}</div>
      <plaudit-ranking reactant-type="Story" by="GRAVITY" label="Stories"> ${rows} </plaudit-ranking>`;
  }
}
