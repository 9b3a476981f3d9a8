/** A migration that has run: one of Plaudit's formats, or one of the application's. The table is as TypeORM makes it. */
import { defineEntity } from "./entity.js";

export const MIGRATION = defineEntity({
  name: "Migration",
  table: "migrations",
  columns: {
    id: { type: "int", primary: true, generated: true },
    timestamp: { type: "bigint" },
    name: { type: { exact: 255 } },
  },
});
