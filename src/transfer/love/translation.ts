/** Turns the copy of Love's tables into types, reacters, reactants and reactions, checked by the API's rules. */
import type { ScratchStatement } from "../../database/drivers/scratch.js";
import { badInput, PlauditError, quoted } from "../../domain/errors.js";
import { NO_EXTRA } from "../../domain/extra-columns.js";
import { checkAccepts, checkRate, matchName, type ReactionType } from "../../domain/reaction-types.js";
import { checkGroup, describeRef, ERASED_TYPE, type Ref } from "../../domain/refs.js";
import { checkCreatedAt } from "../../domain/time.js";
import type { DateReader } from "../import/dates.js";
import { inColumn } from "../import/findings.js";
import type { ImportWorkspace } from "../import/run-import.js";
import { aliasOf } from "../import/aliases.js";
import type { LoveTables, Model } from "./mapping.js";
import type { Role, Survey } from "./survey.js";

interface TypeRow {
  id: number;
  name: string;
  mass: number;
  min: number | null;
  max: number | null;
}

interface Claim {
  love_id: number;
  key: string | null;
  group_key: string | null;
  is_soft_deleted: number;
  created_at: string | null;
}

interface ReactionRow {
  id: number;
  type_id: number;
  rate: number;
  created_at: string | null;
  reactant_type: string;
  reactant: string | null;
  reacter_type: string | null;
  reacter: string | null;
  reacter_id: number;
  reacter_class: string | null;
  reacter_created_at: string | null;
}

const TYPES = `SELECT t.*, x.min, x.max FROM love_types t LEFT JOIN (
    SELECT type_id, min(rate) / 100.0 AS min, max(rate) / 100.0 AS max FROM love_reactions
    WHERE rate BETWEEN 1 AND 9999 GROUP BY type_id) x ON x.type_id = t.id ORDER BY t.id`;

/** Finds a reacter who gave one imported reactant two of the types whose ids are in a JSON list. */
const GAVE_TWO = `SELECT 1 FROM love_reactions x JOIN love_refs r ON r.role = 'reactant' AND r.love_id = x.reactant_id
    JOIN love_types t ON t.id = x.type_id
  WHERE t.id IN (SELECT value FROM json_each(?))
  GROUP BY x.reactant_id, x.reacter_id HAVING count(DISTINCT lower(t.name)) > 1 LIMIT 1`;

// Oldest first, so that reactions get their ids in the order in which they were given.
const REACTIONS = `SELECT x.id, x.type_id, x.rate, x.created_at, r.type AS reactant_type, r.key AS reactant,
    u.type AS reacter_type, u.key AS reacter, x.reacter_id, l.class AS reacter_class, l.created_at AS reacter_created_at
  FROM love_reactions x JOIN love_refs r ON r.role = 'reactant' AND r.love_id = x.reactant_id
    LEFT JOIN love_refs u ON u.role = 'reacter' AND u.love_id = x.reacter_id
    LEFT JOIN love_reacters l ON l.id = x.reacter_id
  ORDER BY x.created_at, x.id`;

export class Translation {
  /** Reactions whose reacter's model is gone. */
  nameless = 0;
  /** Reactants whose model is soft-deleted. */
  hidden = 0;
  /** The types that leave their exclusive group, because some reacter gave two types of it together. */
  readonly noLongerExclusive: string[] = [];
  private readonly types = new Map<number, string>();
  /** Finds an earlier claim that has the same id in Love, or the same type and key. */
  private readonly findRival: ScratchStatement<unknown[], Ref & { love_id: number }>;
  private readonly saveRef: ScratchStatement;

  constructor(
    private readonly workspace: ImportWorkspace,
    private readonly tables: LoveTables,
    private readonly dates: DateReader,
  ) {
    this.findRival = workspace.scratch
      .prepare(`SELECT * FROM love_refs WHERE role = @role AND love_id = @id AND key IS NOT NULL
      UNION ALL SELECT * FROM love_refs WHERE role = @role AND type = @type AND key = @key`);
    this.saveRef = workspace.scratch.prepare(`INSERT INTO love_refs VALUES (@role, @id, @type, @key)
      ON CONFLICT (role, love_id) DO UPDATE SET key = ifnull(key, excluded.key)`);
  }

  run({ uses }: Survey): void {
    const { findings } = this.workspace;
    uses.forEach(({ model, role }, use) => {
      for (const claim of this.claims(use, model, role)) {
        // Saved with no key first, so that the reactions of a refused claim are refused too, and not taken for orphans.
        this.saveRef.run({ role, id: claim.love_id, type: model.type, key: null });
        findings.check({ table: model.table, id: claim.key ?? "NULL" }, () => this.claim(model, role, claim));
      }
    });
    // After the claims, which show whose reactions are imported and so can break an exclusive group.
    const types = this.workspace.scratch.prepare<[], TypeRow>(TYPES).all();
    for (const row of types) {
      findings.check({ table: this.tables.love_reaction_types, id: String(row.id) }, () =>
        this.type(row, types),
      );
    }
    this.workspace.staging.keepsOrder = true;
    let position = 0;
    for (const row of this.workspace.scratch.prepare<[], ReactionRow>(REACTIONS).iterate()) {
      findings.check({ table: this.tables.love_reactions, id: String(row.id) }, () =>
        this.reaction(row, ++position),
      );
    }
  }

  /** Of two rows that claim one id, the one with the lower key comes first: the other is its copy. */
  private claims(use: number, { className }: Model, role: Role): Iterable<Claim> {
    const select = `SELECT c.love_id, c.key, c.group_key, c.is_soft_deleted, l.created_at
      FROM love_claims c JOIN love_${role}s l ON l.id = c.love_id WHERE c.use = ? AND l.class = ?
      ORDER BY c.love_id, length(c.key), c.key`;
    return this.workspace.scratch.prepare<[number, string], Claim>(select).iterate(use, className);
  }

  private type(row: TypeRow, all: readonly TypeRow[]): void {
    // Love lets two types have one name, or names that differ only in letter case.
    const namesakes = all.filter(({ name }) => matchName(name) === matchName(row.name));
    const first = namesakes[0] ?? row;
    if (first.mass !== row.mass) {
      throw new PlauditError(
        "CONFLICT",
        `${quoted(first.name)} is there twice, with two masses. Rename one in Love.`,
      );
    }
    const { types } = this.workspace;
    const stored = inColumn("name", () => types.stored.find(row.name));
    const bounds = [stored?.minRate, stored?.maxRate, ...namesakes.flatMap(({ min, max }) => [min, max])];
    const rates = bounds.filter((rate) => typeof rate === "number");
    const [minRate, maxRate] = rates.length > 0 ? [Math.min(...rates), Math.max(...rates)] : [1, 1];
    const { name, mass } = row;
    const group = stored?.exclusiveGroup ?? null;
    const exclusiveGroup = group !== null && this.isBroken(group, all) ? null : group;
    if (exclusiveGroup !== group) this.noLongerExclusive.push(name);
    this.types.set(row.id, types.define({ name, mass, minRate, maxRate, exclusiveGroup }).name);
  }

  /** Love has no exclusive groups, so its data may have both a Like and a Dislike by one reacter. */
  private isBroken(group: string, all: readonly TypeRow[]): boolean {
    const { types, scratch } = this.workspace;
    const members = types.stored.all
      .filter((it) => it.exclusiveGroup === group)
      .map((it) => matchName(it.name));
    const ids = all.filter(({ name }) => members.includes(matchName(name))).map(({ id }) => id);
    return scratch.prepare(GAVE_TWO).get(JSON.stringify(ids)) !== undefined;
  }

  /** Stages the reacter or reactant that one row of the application stands for. */
  private claim(model: Model, role: Role, claim: Claim): void {
    const { layout, staging } = this.workspace;
    const given = { type: model.type, key: claim.key ?? "" };
    const ref = inColumn(model.keyColumn, () => layout[`${role}Key`].canonical(given));
    const claimed = { role, id: claim.love_id, ...ref };
    const rival = this.findRival.get(claimed);
    if (rival?.love_id === claim.love_id) {
      const cause = `${describeRef(rival)} has the same love_${role}_id, as after replicate(). Give each its own.`;
      throw new PlauditError("CONFLICT", cause);
    }
    if (rival)
      throw new PlauditError("CONFLICT", `Two rows are ${describeRef(ref)}. Name a unique key in --model.`);

    if (role === "reacter") staging.addReacter({ reacter: ref, retired: false, extra: NO_EXTRA });
    else {
      const { groupColumn } = model;
      const { group_key } = claim;
      const group = groupColumn && (group_key ? inColumn(groupColumn, () => checkGroup(group_key)) : null);
      const createdAt = inColumn(`${this.tables.love_reactants}.created_at`, () =>
        this.time(claim.created_at),
      );
      if (claim.is_soft_deleted) this.hidden++;
      const hidden = claim.is_soft_deleted ? true : undefined;
      staging.reactants.add(1, { reactant: ref, group, hidden, createdAt, extra: NO_EXTRA });
    }
    this.saveRef.run(claimed);
  }

  private reaction(row: ReactionRow, position: number): void {
    if (row.reactant === null || (row.reacter === null && row.reacter_type !== null)) {
      throw badInput("Its reactant or its reacter was refused. Correct that row.");
    }
    const reactant = { type: row.reactant_type, key: row.reactant };
    const type = inColumn("reaction_type_id", () => this.typeFor(row.type_id, reactant));
    const rate = inColumn("rate", () => checkRate(type, row.rate / 100)) / 100;
    const createdAt = inColumn("created_at", () => this.time(row.created_at));
    const reacter = {
      type: row.reacter_type ?? ERASED_TYPE,
      // The class and the date keep two applications' deleted users apart in one store.
      key: row.reacter ?? aliasOf("love", row.reacter_id, row.reacter_class, row.reacter_created_at),
    };
    const entry = { position, reacter, reactant, type, rate, createdAt, extra: NO_EXTRA };
    this.workspace.staging.reactions.add(entry);
    if (row.reacter === null) this.nameless++;
  }

  private typeFor(id: number, reactant: Ref): ReactionType {
    const name = this.types.get(id);
    if (name === undefined)
      throw badInput(`Reaction type ${id} is missing or was refused. Correct it in Love.`);
    const type = this.workspace.types.named(name);
    checkAccepts(type, reactant.type);
    return type;
  }

  private time(text: string | null): number | undefined {
    if (!text || text.startsWith("0000-00-00")) return undefined;
    return checkCreatedAt(new Date(this.dates.read(text) ?? NaN), this.workspace.now());
  }
}
