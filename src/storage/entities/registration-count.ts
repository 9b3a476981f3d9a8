/** How many reactants one user's reactions have registered in an hour that began with the first of them. */
import { defineEntity, type RowOf } from "./entity.js";

export const REGISTRATION_COUNT = defineEntity({
  name: "RegistrationCount",
  table: "registration_counts",
  columns: {
    /** A keyed hash of the user's ref, or of a guest's address. */
    registrant: { type: { exact: 64 }, primary: true },
    started_at: { type: "bigint" },
    count: { type: "int" },
  },
  indices: { by_time: { columns: ["started_at"] } },
});

export type RegistrationCountRow = RowOf<typeof REGISTRATION_COUNT>;
