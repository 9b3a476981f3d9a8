import { css } from "lit";

export const pollStyle = css`
  :host {
    display: block;
    position: relative;
    font-variant-numeric: tabular-nums;
  }
  [role="radiogroup"] {
    display: grid;
    gap: var(--plaudit-gap, 0.375em);
  }
  label {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto;
    align-items: center;
    gap: 0.35em 0.65em;
    padding: 0.65em 0.85em;
    border: 1px solid var(--border);
    border-radius: var(--box-radius);
    background: var(--plaudit-background, transparent);
    overflow-wrap: anywhere;
    touch-action: manipulation;
    --bar: color-mix(in srgb, currentColor 45%, transparent);
  }
  label:has(:enabled) {
    cursor: pointer;
  }
  label:has(:checked) {
    border-color: var(--accent);
    --bar: var(--accent);
  }
  slot {
    display: block;
  }
  /* Drawn here, as the browser's own would stay white on a dark page that sets no color-scheme. */
  input {
    appearance: none;
    width: 1.15em;
    height: 1.15em;
    margin: 0;
    padding: 0.17em;
    border: 2px solid var(--muted);
    border-radius: 50%;
    color: inherit;
    font: inherit;
    cursor: inherit;
  }
  input:checked {
    border-color: var(--accent);
    background: var(--accent) content-box;
  }
  input:disabled:not(:checked) {
    border-color: var(--border);
  }
  input:focus-visible {
    outline: none;
  }
  .share {
    font-size: 0.9em;
    font-weight: 600;
  }
  .bar {
    grid-column: 2 / -1;
  }
  .skeleton {
    height: 9em;
  }
  @media (hover: hover) {
    label:has(:enabled):hover {
      background: var(--tint);
    }
  }
  @media (prefers-reduced-motion: no-preference) {
    .bar::before {
      transition: width 0.3s;
    }
  }
  @media (forced-colors: active) {
    input {
      appearance: auto;
    }
  }
`;
