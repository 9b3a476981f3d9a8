import { css } from "lit";

/**
 * The default colours are mixed from the page's text colour. So they follow the page into dark mode however
 * it gets there, and stay readable on a page that has none.
 */
export const theme = css`
  :host {
    --accent: var(--plaudit-accent, color-mix(in oklab, #6a4cff 65%, currentColor));
    --negative: var(--plaudit-negative, color-mix(in oklab, #e5383b 65%, currentColor));
    --star: var(--plaudit-star, color-mix(in oklab, #f59e0b 85%, currentColor));
    --muted: var(--plaudit-muted, color-mix(in srgb, currentColor 72%, transparent));
    --border: var(--plaudit-border, color-mix(in srgb, currentColor 22%, transparent));
    --tint: color-mix(in srgb, currentColor 9%, transparent);
    --radius: var(--plaudit-radius, 999px);
    --box-radius: var(--plaudit-radius, 0.6em);
  }
  :host([hidden]) {
    display: none;
  }
  *,
  ::before {
    box-sizing: border-box;
  }
  button {
    font: inherit;
    color: inherit;
    cursor: pointer;
    touch-action: manipulation;
  }
  :focus-visible,
  label:has(:focus-visible) {
    outline: 2px solid var(--accent);
    outline-offset: 2px;
  }
  .note {
    color: var(--muted);
    font-size: 0.85em;
  }
  .refusal {
    color: var(--negative);
  }
  p {
    margin: 0.6em 0 0;
  }
  p:empty {
    margin: 0;
  }
  .unseen {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
    white-space: nowrap;
  }
  .skeleton {
    border-radius: var(--box-radius);
    background: var(--tint);
  }
  @keyframes pulse {
    50% {
      opacity: 0.45;
    }
  }
  @media (prefers-reduced-motion: no-preference) {
    :host([state="loading"]) .skeleton {
      animation: pulse 1.4s ease-in-out infinite;
    }
  }
`;

/** A bar that is filled to `--share`, from 0 to 1. */
export const barStyle = css`
  .bar {
    height: 0.55em;
    overflow: hidden;
    border-radius: var(--radius);
    background: var(--tint);
  }
  .bar::before {
    content: "";
    display: block;
    width: calc(var(--share) * 100%);
    height: 100%;
    border-radius: inherit;
    background: var(--bar, var(--accent));
    forced-color-adjust: none;
  }
`;
