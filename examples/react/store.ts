import { createPlaudit } from "plaudit";

export const plaudit = await createPlaudit({
  dataDir: process.env.PLAUDIT_DATA_DIR,
  autoRegister: false,
  customize: { reactants: { columns: { title: { type: "string", length: 80 } } } },
});
await plaudit.saveReactionType({ name: "Vote", mass: 1, budget: 3 });

const titles = {
  open: [
    "Work offline",
    "A calendar view",
    "Search inside attachments",
    "Custom shortcuts",
    "Shared folders",
  ],
  planned: ["Export everything", "Bring back deleted notes"],
  shipped: ["Dark mode"],
};
for (const [status, ideas] of Object.entries(titles)) {
  const idea = { type: "Idea", tags: [status], closesAt: status === "shipped" ? new Date() : null };
  await plaudit.registerReactants(ideas.map((title) => ({ ...idea, key: title, extra: { title } })));
}
