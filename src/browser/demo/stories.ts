/** The front page's text. The stories are made up. */
import type { Post } from "./questions.js";

export const STORIES: readonly Post[] = [
  { key: "miracle", title: "This miracle plugin makes any database 100× faster", body: "Sponsored" },
  { key: "one-file", title: "We moved our whole product into one SQLite file", body: "Databases" },
  { key: "outage", title: "What a four-hour outage taught us about retries", body: "Operations" },
  { key: "keyboard", title: "I used our app for a week without a mouse", body: "Accessibility" },
  { key: "time-zones", title: "A field guide to time zone bugs", body: "Programming" },
  { key: "deleting", title: "The best change I made this year deleted 9,000 lines", body: "Programming" },
  { key: "backups", title: "It is not a backup until you have restored it", body: "Operations" },
  { key: "errors", title: "Write error messages that say what to do next", body: "Design" },
];
