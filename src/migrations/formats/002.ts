/** Format 2: the store's row gains its format, a secret, and two marks in the log. */
import { randomBytes } from "node:crypto";
import { FIRST_TABLES } from "./001.js";
import type { Format } from "./format.js";

const { "reweigh_after?": progress, ...keptColumns } = FIRST_TABLES.store.columns;
const SECRET = { exact: 64 };

export const FORMAT_2: Format = {
  number: 2,
  tables: {
    ...FIRST_TABLES,
    store: {
      ...FIRST_TABLES.store,
      columns: {
        ...keptColumns,
        "reweighed_through?": progress,
        format: "int",
        secret: SECRET,
        open_cursors_through: "bigint",
        last_silent_change: "bigint",
      },
    },
  },
  steps(ddl, layout) {
    const { store } = layout.names.tables;
    const secret = ddl.literal(randomBytes(32).toString("base64url"));
    return [
      {
        // A server of format 1 never looks at the format while it runs. But every write of its begins by selecting
        // this column, so under a new name they all fail.
        title: "stop servers of format 1 from writing",
        statements: [
          ddl.renameColumn(store, "reweigh_after", {
            name: "reweighed_through",
            type: progress,
            nullable: true,
          }),
        ],
      },
      {
        title: "extend the store's row",
        statements: [
          ...ddl.addColumns(store, [
            { name: "format", type: "int", nullable: false, initial: 0 },
            { name: "secret", type: SECRET, nullable: false, initial: "" },
            { name: "open_cursors_through", type: "bigint", nullable: false, initial: 0 },
            { name: "last_silent_change", type: "bigint", nullable: false, initial: 0 },
          ]),
          `UPDATE ${ddl.name(store)} SET format = 2, secret = ${secret}, open_cursors_through = sequence`,
        ],
      },
    ];
  },
};
