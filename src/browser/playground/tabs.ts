/**
 * GraphiQL gives the role "tab" to list items that hold two buttons, which hides those buttons from screen readers.
 * This keeps the tabs a plain list, in which the open one is marked as current.
 */
export function keepTabsReadable(root: Element): void {
  new MutationObserver(() => {
    for (const tab of root.querySelectorAll(".graphiql-tab[aria-selected]")) {
      tab.querySelector("button")?.setAttribute("aria-current", String(tab.ariaSelected));
      tab.removeAttribute("aria-selected");
      tab.removeAttribute("role");
      tab.parentElement?.setAttribute("role", "list");
    }
  }).observe(root, { subtree: true, childList: true, attributeFilter: ["aria-selected"] });
}
