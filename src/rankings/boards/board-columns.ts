/** What a ranking asks of a board, and how it reads the answer. */
import type { Catalog } from "../../domain/reaction-types.js";
import type { Store } from "../../storage/store.js";
import { Column, TextColumn } from "./column.js";
import { ALL_TIME, needsReactions, type Measure, type Span, type Sum } from "./measures.js";
import { Members } from "./members.js";
import { OwnerColumn } from "./owner-column.js";
import { SealColumn } from "./seals.js";

/** The columns that one ranking reads. */
export interface Needs {
  readonly measures: readonly Measure[];
  readonly span: Span;
  /** The `columnId` of each measure, worked out once for all the boards of a read. */
  readonly columnIds: readonly string[];
  /** The measures are for its reaction types. */
  readonly catalog: Catalog;
  /** It lists owners, so it needs their refs as well as their ids. */
  readonly ofOwners: boolean;
}

/** What a ranking reads of a board. The board must have the columns that are asked for. */
export interface Columns {
  readonly members: Members;
  columnOf(measure: Measure, span: Span): Column;
  /** The time that a decayed column's values are as of. */
  referenceOf(sum: Sum, span: Span): number;
}

/** Stands in for the board of a type or group that has no reactants, so that nothing is loaded or kept for it. */
export function noColumns({ layout }: Store): Columns {
  return { members: new Members(layout.reactantKey.type), columnOf: emptyColumn, referenceOf: () => 0 };
}

/** Names a column within its board. Whatever needs no reactions to be read is the same for every span. */
export const columnId = (measure: Measure, span: Span): string =>
  `${needsReactions(measure, span) ? span.id : ALL_TIME.id} ${measure.id}`;

/** An empty column of the kind that holds the measure. */
export function emptyColumn({ id }: Measure): Column {
  if (id === "group" || id === "tags") return new TextColumn();
  if (id === "owner") return new OwnerColumn();
  return id === "reveals" ? new SealColumn() : new Column();
}
