import { css } from "lit";

export const reactionsStyle = css`
  :host,
  .controls {
    display: inline-flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--plaudit-gap, 0.375em);
    max-width: 100%;
    vertical-align: middle;
  }
  :host {
    position: relative;
    --size: var(--plaudit-size, 2.25em);
    font-variant-numeric: tabular-nums;
  }
  .skeleton {
    width: calc(var(--size) * 3.5);
    height: var(--size);
    border-radius: var(--radius);
  }
  svg {
    display: block;
    flex: none;
    width: 1.2em;
    height: 1.2em;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.8;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  button {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 0.35em;
    min-width: var(--size);
    min-height: var(--size);
    padding: 0 0.75em;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--plaudit-background, transparent);
    overflow-wrap: anywhere;
  }
  button:disabled {
    cursor: default;
  }
  button.spent {
    border-style: dashed;
    color: var(--muted);
  }
  :host([closed]) button:not(.chosen) {
    border-color: transparent;
    background: var(--tint);
    color: var(--muted);
  }
  button.chosen {
    border-color: currentColor;
    background: var(--tint);
    color: var(--accent);
  }
  button.chosen.down {
    color: var(--negative);
  }
  button.chosen svg {
    fill: currentColor;
  }
  button.undo {
    padding: 0;
    border-color: transparent;
    background: none;
    color: var(--muted);
  }
  .count {
    font-size: 0.9em;
    font-weight: 600;
  }
  .given {
    padding-inline-start: 0.5em;
    border-inline-start: 1px solid var(--border);
    font-size: 0.8em;
  }
  .stars {
    display: inline-flex;
    flex-wrap: wrap;
  }
  label {
    position: relative;
    display: grid;
    place-items: center;
    width: calc(var(--size) * 0.72);
    height: var(--size);
    border-radius: 0.4em;
  }
  label input {
    position: absolute;
    inset: 0;
    z-index: 1;
    width: 100%;
    height: 100%;
    margin: 0;
    opacity: 0;
  }
  label input:enabled {
    cursor: pointer;
  }
  label > span {
    grid-area: 1 / 1;
    font-size: 1.1em;
    color: color-mix(in srgb, currentColor 40%, transparent);
  }
  label > .fill {
    color: var(--star);
    clip-path: inset(0 calc(100% - var(--fill) * 100%) 0 0);
  }
  .chosen label > .fill {
    color: var(--accent);
  }
  /* An average is drawn in outline. Solid stars are the visitor's own rating. */
  .chosen .fill svg {
    fill: currentColor;
  }
  .offline::before {
    content: "";
    display: inline-block;
    width: 0.6em;
    height: 0.6em;
    margin-inline-end: 0.35em;
    border: 1.5px solid;
    border-radius: 50%;
  }
  .refusal:empty {
    position: absolute;
  }
  @media (hover: hover) {
    button:enabled:hover {
      background: var(--tint);
    }
    label:has(:enabled):hover > span {
      scale: 1.2;
    }
  }
  @media (prefers-reduced-motion: no-preference) {
    button,
    label > span {
      transition:
        scale 0.12s,
        background-color 0.12s;
    }
    button:enabled:active {
      scale: 0.94;
    }
  }
  @media (forced-colors: active) {
    button.chosen {
      border: 2px solid Highlight;
    }
  }
`;
