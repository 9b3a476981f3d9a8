import { createPlaudit } from "plaudit";

export const plaudit = await createPlaudit({
  dataDir: process.env.PLAUDIT_DATA_DIR,
  autoRegister: false,
  customize: { reactants: { columns: { title: { type: "string", length: 80 } } } },
});

const titles = {
  open: ["Work offline", "A calendar view", "Search attachments", "Custom shortcuts", "Shared folders"],
  planned: ["Export everything", "Bring back deleted notes"],
  shipped: ["Dark mode"],
};
// Only at the first start: registering the ideas again would undo every later change of status.
if (!(await plaudit.reactionTypes()).some(({ name }) => name === "Vote")) {
  for (const [status, ideas] of Object.entries(titles)) {
    const idea = { type: "Idea", tags: [status], closesAt: status === "shipped" ? new Date() : null };
    await plaudit.registerReactants(ideas.map((title) => ({ ...idea, key: title, extra: { title } })));
  }
  await plaudit.saveReactionType({ name: "Vote", mass: 1, budget: 3 });
}
