/** The text of the board with a budget: wishes for a made-up notes app. */
import type { Post } from "./questions.js";

export const IDEAS: readonly Post[] = [
  { key: "offline", title: "Work offline", body: "Keep writing on a train, and sync later." },
  { key: "export", title: "Export everything", body: "One archive of plain files, pictures included." },
  { key: "search", title: "Search inside attachments", body: "Find the words in PDFs and scans." },
  { key: "undo", title: "Bring back deleted notes", body: "Keep them in a bin for thirty days." },
  { key: "calendar", title: "A calendar view", body: "See notes by the day they were written." },
  { key: "shortcuts", title: "Custom shortcuts", body: "Choose your own keys for every command." },
];
