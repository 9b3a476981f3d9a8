/**
 * TypeORM entities for one tenant's tables, for reading them through repositories. They are schemas, not
 * decorated classes, so they touch no global metadata and any number of layouts fit in one process.
 * Writing through them would bypass the counters and the event log.
 */
import { EntitySchema, type EntitySchemaColumnOptions, type EntitySchemaRelationOptions } from "typeorm";
import type { TableName } from "../config/config.js";
import { splitTableName } from "../config/table-names.js";
import type { Layout } from "./layout.js";
import { Ddl } from "../database/ddl.js";
import type { FIRST_TABLES } from "../migrations/formats/001.js";
import { FORMAT_2 } from "../migrations/formats/002.js";
import { tableShapes, type ColumnShape, type TableShape } from "../migrations/formats/table-shapes.js";

type StoreTable = keyof typeof FIRST_TABLES;

export const ENTITY_NAMES = {
  migrations: "Migration",
  store: "Store",
  reaction_types: "ReactionType",
  reacters: "Reacter",
  reactants: "Reactant",
  reactions: "Reaction",
  reaction_counters: "ReactionCounter",
  reaction_totals: "ReactionTotal",
  events: "ReactionEvent",
} as const satisfies Record<TableName, string>;

type Columns<Table extends StoreTable> = (typeof FIRST_TABLES)[Table]["columns"];

type Value<Type> = Type extends "flag" | "int" | "bigint"
  ? number
  : Type extends { keyOf: string }
    ? string | number
    : string;

/** Properties are named as the columns are. Added columns and loaded relations are there too, untyped. */
export type Row<Table extends StoreTable> = Record<string, unknown> & {
  -readonly [Name in keyof Columns<Table> as Name extends `${infer Bare}?` ? Bare : Name]:
    Value<Columns<Table>[Name]> | (Name extends `${string}?` ? null : never);
};

export type Entities = { [Table in StoreTable]: EntitySchema<Row<Table>> } & {
  migrations: EntitySchema<{ id: number; timestamp: number; name: string }>;
};

function columnOptions(ddl: Ddl, column: ColumnShape, primary: boolean): EntitySchemaColumnOptions {
  const [, word = "", size, unsigned] = /^(\w+)(?:\((\d+)\))?( UNSIGNED)?/.exec(ddl.columnType(column)) ?? [];
  return {
    type: word.toLowerCase() as EntitySchemaColumnOptions["type"],
    ...(size && { [word === "DATETIME" ? "precision" : "length"]: Number(size) }),
    unsigned: unsigned !== undefined,
    nullable: column.nullable,
    primary,
  };
}

/** `reactant_id` gives the relation `reactant`. */
function relationsOf({ foreignKeys }: TableShape): Record<string, EntitySchemaRelationOptions> {
  return Object.fromEntries(
    foreignKeys.map(({ name, column, parent }) => [
      column.replace(/_id$/, ""),
      {
        type: "many-to-one",
        target: ENTITY_NAMES[parent],
        joinColumn: { name: column, foreignKeyConstraintName: name },
        nullable: false,
        onDelete: "RESTRICT",
        onUpdate: "RESTRICT",
      },
    ]),
  );
}

export function entitiesOf(layout: Layout, dialect: "sqlite" | "mysql"): Entities {
  // MySQL and MariaDB differ only in collations, which the entities leave out.
  const ddl = new Ddl(dialect, "");
  const identity = (table: TableName) => {
    const { database, table: tableName } = splitTableName(layout.names.tables[table]);
    // The migrations own the schema. TypeORM's builder would undo their collations and descending indexes.
    return { name: ENTITY_NAMES[table], database, tableName, synchronize: false };
  };
  const entity = (shape: TableShape): EntitySchema =>
    new EntitySchema<Record<string, unknown>>({
      ...identity(shape.table),
      columns: Object.fromEntries(
        shape.columns.map((column) => [
          column.name,
          columnOptions(ddl, column, shape.primaryKey.includes(column.name)),
        ]),
      ),
      indices: shape.indexes.map(({ name, unique, columns }) => ({
        name,
        unique,
        columns: columns.map((column) => column.name),
      })),
      relations: relationsOf(shape),
    });
  const migrations = new EntitySchema({
    ...identity("migrations"),
    columns: {
      id: { ...columnOptions(ddl, { name: "id", type: "int", nullable: false }, true), generated: true },
      timestamp: columnOptions(ddl, { name: "timestamp", type: "bigint", nullable: false }, false),
      name: columnOptions(ddl, { name: "name", type: { exact: 255 }, nullable: false }, false),
    },
  });
  return {
    migrations,
    ...Object.fromEntries(tableShapes(layout, FORMAT_2).map((shape) => [shape.table, entity(shape)])),
  } as Entities;
}
