/** All that a store holds about one person, and nothing that names another. An import does not read it. */
import { sql } from "../../database/sql.js";
import { renamed } from "../../domain/moderation.js";
import { refId, sameRef, type Ref } from "../../domain/refs.js";
import type { Member } from "../../domain/scoped-discounts.js";
import { viewModerations } from "../../reactions/read/moderation-list.js";
import { mayName, type ModerationRow } from "../../storage/entities/moderation-entry.js";
import type { ReacterRow } from "../../storage/entities/reacter.js";
import { eventOf, type EventRow } from "../../storage/entities/reaction-event.js";
import type { RegistrationCountRow } from "../../storage/entities/registration-count.js";
import { scopedDiscountOf } from "../../storage/entities/scoped-discount.js";
import { tombstoneHash, tombstoneName } from "../../storage/entities/tombstone.js";
import { readTombstones } from "../../storage/tombstones.js";
import { pagesOf } from "../table-pages.js";
import { moderationRecord } from "./records.js";
import type { Snapshot } from "./snapshot.js";

type Lines = AsyncGenerator<object[]>;

const iso = (time: number): string => new Date(time).toISOString();

/** Those that the log still has, whether or not they were sent. */
async function* events({ store, from }: Snapshot, id: number): Lines {
  const select = sql`SELECT e.sequence AS page_id, e.* FROM ${store.layout.tables.events} e WHERE e.reacter_id = ${id}`;
  for await (const rows of pagesOf<EventRow>(from, sql`e.sequence`, select)) {
    yield rows.map(eventOf).map((event) => ({
      record: "event",
      kind: event.kind,
      occurred_at: iso(event.occurredAt),
      reactant_type: event.reactant.type,
      reactant: event.reactant.key,
      type: event.typeName,
      rate: event.rate / 100,
      previous_rate: event.previousRate && event.previousRate / 100,
      influence: event.influence,
      created_at: iso(event.createdAt),
    }));
  }
}

/** The entries that name them, without the other reacters or the name of whoever made them. */
async function* entries({ store, from }: Snapshot, id: number, ref: Ref): Lines {
  const select = sql`SELECT m.id AS page_id, m.* FROM ${store.layout.tables.moderation_log} m WHERE ${mayName(id)}`;
  for await (const rows of pagesOf<ModerationRow>(from, sql`m.id`, select)) {
    yield (await viewModerations(store, from, rows)).flatMap((entry) => {
      const { reacters, owners } = renamed(entry, (who) => (who && sameRef(who, ref) ? who : null));
      const own = { reacters: reacters.filter((it) => it.reacter), owners: owners.filter((it) => it) };
      return own.reacters.length + own.owners.length > 0
        ? { ...moderationRecord({ ...entry, ...own, actor: null }), id: entry.id }
        : [];
    });
  }
}

/** What is kept under a hash of their ref, or in a scoped discount. It may outlast their erasure. */
async function remembered({ store, from }: Snapshot, id: number | undefined, ref: Ref): Promise<object[]> {
  const { tombstoneKeys } = await store.state(from);
  const name = tombstoneName("reacter", ref);
  const members: Member[] = [id ?? [], tombstoneKeys.map((key) => tombstoneHash(key, name))].flat();
  const discounts = (await store.repositories.of("scoped_discounts", from).find({ order: { id: "ASC" } }))
    .map(scopedDiscountOf)
    .flatMap((it) => {
      const [isBy, isOwner] = [it.by, it.owners].map((list) => members.some((member) => list.has(member)));
      return isBy || isOwner
        ? { record: "scoped_discount", entry: String(it.id), as_reacter: isBy, as_owner: isOwner }
        : [];
    });
  const tombstones = await readTombstones(store, from, tombstoneKeys, [name]);
  const counts = await from.query<RegistrationCountRow>(
    sql`SELECT * FROM ${store.layout.tables.registration_counts} WHERE registrant = ${store.cipher.hash(refId(ref))}`,
  );
  return [
    ...discounts,
    ...Array.from(tombstones.values(), (flags) => ({ record: "tombstone", ...flags })),
    ...counts.map(({ started_at, count }) => ({ record: "registrations", since: iso(started_at), count })),
  ];
}

export async function* linesAbout(snapshot: Snapshot, ref: Ref): Lines {
  const { records } = snapshot.store;
  const [row] = await snapshot.from.query<ReacterRow>(records.selectReacters(records.reacterIsOneOf([ref])));
  yield [{ record: "about", reacter_type: ref.type, reacter: ref.key }];
  if (row) {
    const { id } = row;
    // A complete export leaves out an influence that is the default.
    for await (const lines of snapshot.reacters(sql`u.id = ${id}`))
      yield lines.map((line) => ({ ...line, influence: row.reacter_influence }));
    yield* snapshot.reactants(sql`r.owning_reacter_id = ${id}`);
    for await (const rows of snapshot.reactionRows(id))
      yield rows.map((it) => ({
        ...snapshot.reactionLine(it),
        influence: it.applied_influence,
        counted: it.is_uncounted === 0,
      }));
    yield* events(snapshot, id);
    yield* entries(snapshot, id, ref);
  }
  yield await remembered(snapshot, row?.id, ref);
  yield [{ record: "end" }];
}
