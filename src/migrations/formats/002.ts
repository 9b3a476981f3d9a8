/**
 * Format 2: the store's row gains its format, a secret, two marks in the log and the formulas. Reactants gain tags.
 * The indexes that ordered rankings go.
 */
import { randomBytes } from "node:crypto";
import { FIRST_TABLES } from "./001.js";
import type { Format } from "./format.js";

const { "reweigh_after?": progress, ...keptColumns } = FIRST_TABLES.store.columns;
const SECRET = { exact: 64 };
const { reactants, reaction_counters: counters, reaction_totals: totals } = FIRST_TABLES;
const { age, by_group, ...droppedIndexes } = totals.indexes;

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
        "formulas?": "longtext",
      },
    },
    reactants: { ...reactants, columns: { ...reactants.columns, "ranking_tags?": "longtext" } },
    reaction_counters: { ...counters, indexes: { by_type: ["type_id"] } },
    reaction_totals: { ...totals, indexes: { age, by_group } },
  },
  steps(ddl, layout) {
    const { tables } = layout.names;
    const { store } = tables;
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
            { name: "formulas", type: "longtext", nullable: true },
          ]),
          `UPDATE ${ddl.name(store)} SET format = 2, secret = ${secret}, open_cursors_through = sequence`,
        ],
      },
      {
        title: "give reactants tags",
        statements: ddl.addColumns(tables.reactants, [
          { name: "ranking_tags", type: "longtext", nullable: true },
        ]),
      },
      {
        title: "drop the indexes that ordered rankings",
        statements: [
          // The foreign key to the reaction types needs an index, and had the one that goes.
          ddl.createIndex(tables.reaction_counters, {
            name: layout.keyName("reaction_counters", "by_type"),
            unique: false,
            columns: [{ name: "type_id", descending: false }],
          }),
          ddl.dropIndex(tables.reaction_counters, layout.keyName("reaction_counters", "sums")),
          ...Object.keys(droppedIndexes).map((purpose) =>
            ddl.dropIndex(tables.reaction_totals, layout.keyName("reaction_totals", purpose)),
          ),
        ],
      },
    ];
  },
};
