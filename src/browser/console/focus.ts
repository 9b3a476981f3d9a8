/** When the control that had the focus goes away, the card around it takes the focus, so that a keyboard goes on from there. */
export function keepFocusWithin(root: HTMLElement): void {
  let [control, around]: [Element | undefined, HTMLElement[]] = [undefined, []];
  root.addEventListener("focusin", (event) => {
    control = event.target as Element;
    around = event
      .composedPath()
      .filter((it): it is HTMLElement => it instanceof HTMLElement && it.matches(".card, main"));
  });
  const isUsable = (element: Element): boolean => element.isConnected && !element.closest("[inert]");
  new MutationObserver(() => {
    if (!control || isUsable(control) || ![control, document.body].includes(document.activeElement!)) return;
    const heir = around.find(isUsable);
    heir?.setAttribute("tabindex", "-1");
    heir?.focus({ preventScroll: true });
  }).observe(document.body, { childList: true, subtree: true, attributeFilter: ["inert"] });
}
