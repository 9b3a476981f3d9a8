/** The reaction types and formulas as they will be after an import. Its rows are checked against them. */
import { PlauditError, quoted } from "../../domain/errors.js";
import { withFormula, type FormulaInput, type SavedFormula } from "../../domain/formula/saved.js";
import {
  applyTypeInput,
  Catalog,
  type ReactionType,
  type ReactionTypeInput,
} from "../../domain/reaction-types.js";
import { deleteReactionType } from "../../reactions/jobs/erase.js";
import { saveFormula } from "../../reactions/maintenance/formula-changes.js";
import { saveReactionType } from "../../reactions/maintenance/type-changes.js";
import { findBreach, requirements } from "../../reactions/maintenance/type-requirements.js";
import type { Tenant } from "../../tenants/tenant.js";

const MAX_NAMES_SHOWN = 20;

export class TypePlan {
  private planned: Catalog;
  /** Those that the input defines, in its order. */
  private readonly defined = new Map<number, ReactionType>();
  /** The types that a new store came with, when the input replaces them. */
  private starters: readonly ReactionType[] = [];
  private formulas: readonly SavedFormula[];

  private constructor(
    private readonly tenant: Tenant,
    readonly stored: Catalog,
    private readonly storeIsNew: boolean,
  ) {
    this.planned = stored;
    this.formulas = stored.formulas;
  }

  static async open(tenant: Tenant): Promise<TypePlan> {
    const { store } = tenant;
    const { sequence } = await store.state(store.database);
    return new TypePlan(tenant, await store.catalog(store.database), sequence === 0);
  }

  /** The names of the types that the import adds or changes. */
  get changed(): string[] {
    return [...this.defined.values()]
      .filter((type) => JSON.stringify(type) !== JSON.stringify(this.stored.withId(type.id)))
      .map(({ name }) => name);
  }

  /** For an input that defines every type: a store that was never written to drops its default Like and Dislike. */
  replaceStarters(): void {
    if (!this.storeIsNew) return;
    this.starters = this.stored.all;
    this.planned = new Catalog(0, []);
  }

  define(input: ReactionTypeInput): ReactionType {
    const { all } = this.planned;
    const before = this.planned.find(input.name);
    const type = applyTypeInput(before?.id ?? (all.at(-1)?.id ?? 0) + 1, input, before);
    this.planned = new Catalog(0, before ? all.with(all.indexOf(before), type) : [...all, type]);
    this.defined.set(type.id, type);
    return type;
  }

  defineFormula(input: FormulaInput): void {
    this.formulas = withFormula(this.formulas, input, this.planned, this.tenant.store.layout.extra.reactants);
  }

  named(name: string): ReactionType {
    const type = this.planned.find(name) ?? this.planned.find(name.trim());
    if (type) return type;
    const names = this.planned.all.slice(0, MAX_NAMES_SHOWN).map((it) => quoted(it.name));
    throw new PlauditError(
      "UNKNOWN_REACTION_TYPE",
      `There is no reaction type ${quoted(name)}. Use one of ${names.join(", ")}, or add it with plaudit type add.`,
    );
  }

  /** Throws the CONFLICT that saving would, without writing. */
  async checkAgainstStore(): Promise<void> {
    const { store } = this.tenant;
    for (const type of this.defined.values()) {
      const before = this.stored.withId(type.id);
      if (!before) continue;
      const peers = this.planned.all
        .filter(
          (other) => other !== type && type.exclusiveGroup && other.exclusiveGroup === type.exclusiveGroup,
        )
        .map((peer) => this.stored.withId(peer.id) ?? peer);
      const broken = await findBreach(store, store.database, requirements(store.layout, before, type, peers));
      if (broken)
        throw new PlauditError(
          "CONFLICT",
          `The input's reaction types do not fit this store. ${broken.message}`,
        );
    }
  }

  /** It adds nothing to the moderation log, since an export brings its own entries about types. */
  async save(): Promise<void> {
    const { jobs, writer } = this.tenant;
    // Types are listed by id. To get the input's order, the starters are deleted from the first one that is out of place.
    const firstMisfit = this.starters.findIndex(({ name }, at) => this.planned.all[at]?.name !== name);
    if (firstMisfit >= 0) {
      for (const { name } of this.starters.slice(firstMisfit))
        await deleteReactionType(jobs, name, { deleteReactions: false });
    }
    // By id, so that a stored type leaves an exclusive group before a new one joins it.
    for (const type of this.planned.all) if (this.defined.has(type.id)) await saveReactionType(jobs, type);
    for (const formula of this.formulas)
      if (!this.stored.formulas.includes(formula)) await saveFormula(writer, formula);
  }
}
