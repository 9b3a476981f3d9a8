import { html, type TemplateResult } from "lit";

function icon(path: string): TemplateResult {
  return html`<svg viewBox="0 0 24 24" aria-hidden="true"><path d=${path} /></svg>`;
}

export const UP = icon("M12 4l8 9h-4.5v7h-7v-7H4z");
export const DOWN = icon("M12 20l8-9h-4.5V4h-7v7H4z");
export const STAR = icon("M12 3l2.8 5.8 6.2.9-4.5 4.4 1.1 6.3-5.6-3-5.6 3 1.1-6.3L3 9.7l6.2-.9z");
export const UNDO = icon("M9 5L4 10l5 5M4 10h10a5 5 0 010 10h-3");
