import { css } from "lit";

export const rankingStyle = css`
  :host {
    display: block;
    position: relative;
  }
  ol,
  .rows {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--plaudit-gap, 0.5em);
    margin: 0;
    padding: 0;
    list-style: none;
    overflow-anchor: none;
  }
  ol:focus {
    outline: none;
  }
  .entry,
  .skeleton {
    min-height: 2.75em;
  }
  .entry {
    display: flex;
    align-items: center;
    gap: 0.75em;
    padding: 0.4em 0.9em;
    border: 1px solid var(--border);
    border-radius: var(--box-radius);
    background: var(--plaudit-background, transparent);
    font-variant-numeric: tabular-nums;
  }
  .rank {
    min-width: 1.25em;
    color: var(--accent);
    font-weight: 700;
  }
  .entry .note {
    max-width: 50%;
    text-align: end;
  }
  .key {
    flex: 1;
    overflow-wrap: anywhere;
  }
  .more {
    display: block;
    margin: 0.75em auto 0;
    padding: 0.5em 1.25em;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--plaudit-background, transparent);
  }
  .more[aria-busy="true"] {
    color: var(--muted);
    cursor: progress;
  }
  .news {
    position: sticky;
    top: 1.75em;
    z-index: 2;
    display: flex;
    align-items: center;
    justify-content: center;
    height: 0;
  }
  .news button {
    padding: 0.45em 1em;
    border: 1px solid;
    border-radius: var(--radius);
    background: var(--plaudit-background, Canvas);
    box-shadow: 0 2px 12px #0003;
    color: var(--accent);
    font-size: 0.85em;
    font-weight: 600;
  }
`;
