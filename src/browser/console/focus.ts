/** When the focused control is removed, the card around it takes the focus, so that Tab continues from there. */
export function keepFocusWithin(root: HTMLElement): void {
  let [control, ancestors]: [Element | undefined, HTMLElement[]] = [undefined, []];
  root.addEventListener("focusin", (event) => {
    control = event.target as Element;
    ancestors = event
      .composedPath()
      .filter((it): it is HTMLElement => it instanceof HTMLElement && it.matches(".card, main"));
  });
  const isUsable = (element: Element): boolean => element.isConnected && !element.closest("[inert]");
  new MutationObserver(() => {
    if (!control || isUsable(control) || ![control, document.body].includes(document.activeElement!)) return;
    const fallback = ancestors.find(isUsable);
    fallback?.setAttribute("tabindex", "-1");
    fallback?.focus({ preventScroll: true });
  }).observe(document.body, { childList: true, subtree: true, attributeFilter: ["inert"] });
}
