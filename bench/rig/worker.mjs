const loading = import(process.argv[2]);

process.on("disconnect", () => process.exit());
process.on("message", async ({ name, argument }) => {
  try {
    process.send({ result: await (await loading)[name](argument) });
  } catch (error) {
    process.send({ error });
  }
});
