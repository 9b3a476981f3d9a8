/** The text of the polls. A poll's key is its group. */
export const POLLS = [
  {
    key: "notes",
    title: "Where do you keep your notes?",
    body: "You have one vote, and may change your mind.",
    options: [
      { key: "files", title: "In plain text files" },
      { key: "app", title: "In a notes app" },
      { key: "paper", title: "On paper" },
      { key: "head", title: "In my head" },
    ],
  },
  {
    key: "mascot",
    title: "Which animal should be our mascot?",
    body: "This one is sealed: until the result is due, no voter can tell who is ahead.",
    options: [
      { key: "otter", title: "An otter" },
      { key: "puffin", title: "A puffin" },
      { key: "seal", title: "A seal" },
    ],
  },
] as const;
