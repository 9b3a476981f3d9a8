/** A scoped discount takes out the reactions of some reacters to some owners' reactants, or to some reactants. */
import { badInput } from "./errors.js";
import { addTo } from "./grouping.js";
import type { ReactantRecord } from "./model.js";
import { reacterRef, refId, type GivenReacter, type Ref } from "./refs.js";

/** At least one list. A reaction is in scope if either list covers its reactant. */
export interface DiscountScope {
  owners?: readonly GivenReacter[] | null;
  reactants?: readonly Ref[] | null;
}

/** A DiscountScope that has been checked. */
export interface Scope {
  readonly owners: readonly Ref[];
  readonly reactants: readonly Ref[];
}

/** `name` is the argument's, for the message. */
export function checkScope(scope: DiscountScope, name: string): Scope {
  const [owners, reactants] = [scope?.owners ?? [], scope?.reactants ?? []] as const;
  const isList = (list: unknown): boolean =>
    Array.isArray(list) && list.every((ref) => typeof ref === "object" && ref !== null);
  if (!isList(owners) || !isList(reactants))
    throw badInput(`${name}.owners and ${name}.reactants must be lists of refs.`);
  if (owners.length + reactants.length === 0)
    throw badInput(`${name} is empty. Name at least one owner or reactant.`);
  return { owners: owners.map(reacterRef), reactants };
}

/** A reacter's id, or the hash that stands for them from their erasure until they are registered again. */
export type Member = number | string;

/** A discount that is in force. It starts as its entry in the moderation log says, and merges add to it. */
export interface ScopedDiscount {
  /** The id of that entry. */
  readonly id: number;
  readonly by: ReadonlySet<Member>;
  readonly owners: ReadonlySet<Member>;
  /** Each is a `refId`, so it need not be registered. */
  readonly reactants: ReadonlySet<string>;
}

type Placed = Pick<ReactantRecord, "type" | "key" | "owner">;

export function isInScope({ owners, reactants }: ScopedDiscount, reactant: Placed): boolean {
  return (reactant.owner !== null && owners.has(reactant.owner.id)) || reactants.has(refId(reactant));
}

/** The ids of the reacters whose reactions the discount takes out. */
export function discountedIds({ by }: ScopedDiscount): number[] {
  return [...by].filter((member) => typeof member === "number");
}

/** A store's discounts at one moment, with a transaction's changes laid over them. A change makes a new object. */
export class ScopedDiscounts {
  private constructor(
    private readonly stored: readonly ScopedDiscount[],
    private readonly storedByMember: ReadonlyMap<Member, readonly ScopedDiscount[]>,
    /** By id. Undefined for one that was undone. */
    readonly changed: ReadonlyMap<number, ScopedDiscount | undefined>,
  ) {}

  static of(stored: readonly ScopedDiscount[]): ScopedDiscounts {
    const byMember = new Map<Member, ScopedDiscount[]>();
    for (const discount of stored)
      for (const member of new Set([...discount.by, ...discount.owners])) addTo(byMember, member, discount);
    return new ScopedDiscounts(stored, byMember, new Map());
  }

  with(id: number, discount: ScopedDiscount | undefined): ScopedDiscounts {
    return new ScopedDiscounts(this.stored, this.storedByMember, new Map(this.changed).set(id, discount));
  }

  get isEmpty(): boolean {
    return this.stored.length + this.changed.size === 0;
  }

  get all(): readonly ScopedDiscount[] {
    return this.current(this.stored, () => true);
  }

  /** Those that have the member in `by` or in `owners`. */
  naming(member: Member): readonly ScopedDiscount[] {
    const stored = this.storedByMember.get(member) ?? [];
    return this.current(stored, ({ by, owners }) => by.has(member) || owners.has(member));
  }

  /** Whether any of them takes out that reacter's reactions to that reactant. */
  cover(reacterId: number, reactant: Placed): boolean {
    return this.naming(reacterId).some((it) => it.by.has(reacterId) && isInScope(it, reactant));
  }

  private current(
    stored: readonly ScopedDiscount[],
    isWanted: (changed: ScopedDiscount) => boolean,
  ): readonly ScopedDiscount[] {
    if (this.changed.size === 0) return stored;
    const changed = [...this.changed.values()].flatMap((it) => (it && isWanted(it) ? it : []));
    return [...stored.filter(({ id }) => !this.changed.has(id)), ...changed];
  }
}
