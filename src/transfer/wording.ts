/** How messages write numbers, and the commands that they suggest. */

export function figure(count: number): string {
  return count.toLocaleString("en-US");
}

export function plural(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** The text, quoted if a shell would not take it as one word. */
export function shellWord(text: string): string {
  return /^[\w.+=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
