import type { ReactionTypeInput } from "../domain/reaction-types.js";
import type { FormulaInput, SavedFormula } from "../domain/formula/saved.js";
import { badInput, checkFlag } from "../domain/errors.js";
import { checkInfluence } from "../domain/influence.js";
import { checkReason, type Attribution, type FlagChanges, type WithReason } from "../domain/moderation.js";
import type { Ref } from "../domain/refs.js";
import { checkScope, type DiscountScope } from "../domain/scoped-discounts.js";
import type { Layout } from "../storage/layout.js";
import type { Jobs } from "./jobs/jobs.js";
import type { RecountFilter } from "./maintenance/drift.js";
import { recount, type RecountResult } from "./maintenance/recount.js";
import { discountReactions } from "./jobs/discount.js";
import { undoModeration } from "./jobs/undo.js";
import { readModeration, type ModerationView } from "./read/moderation-list.js";
import { deleteReactant, deleteReacter, deleteReactionType } from "./jobs/erase.js";
import { deleteFormula, saveFormula } from "./maintenance/formula-changes.js";
import { registerReacters } from "./jobs/influence.js";
import { mergeReactants } from "./jobs/merge-reactants.js";
import { mergeReacters } from "./jobs/merge-reacters.js";
import { moderateReacters } from "./jobs/moderate.js";
import { saveReactionType, type SavedType } from "./maintenance/type-changes.js";
import { viewReacter, type ReactantView, type ReacterView } from "./read/views.js";
import { registerReactants } from "./write/reactant-edits.js";
import { react, toggle, unreact, type Decision, type ReactInput } from "./write/reacting.js";
import type { ReactantInput, ReacterInput, UserRegistration } from "./write/registering.js";
import { castVote, castVotes, type ReactResult } from "./write/voting.js";
import type { Writer } from "./write/writer.js";

/** Every way to change a store. A call resolves once its change is durable. Access is the caller's to check. */
export class Writes {
  private readonly layout: Layout;
  private readonly writer: Writer;

  constructor(
    private readonly jobs: Jobs,
    private readonly forUsers: UserRegistration,
    private readonly actor: string | null = null,
  ) {
    this.layout = jobs.store.layout;
    this.writer = jobs.writer;
  }

  /** The same writes, which the record lists under that name. */
  as(actor: string | null): Writes {
    return new Writes(this.jobs, this.forUsers, actor);
  }

  react(input: ReactInput): Promise<ReactResult> {
    return this.vote(react, input);
  }

  unreact(input: Pick<ReactInput, "reacter" | "reactant" | "type" | "asUser">): Promise<ReactResult> {
    return this.vote(unreact, input);
  }

  toggle(input: ReactInput): Promise<ReactResult> {
    return this.vote(toggle, input);
  }

  /** In order, all or none. Each result shows things as they stood after its own input. */
  reactMany(inputs: readonly ReactInput[]): Promise<ReactResult[]> {
    return castVotes(this.writer, inputs, this.forUsers, this.by());
  }

  /** With `editOnly`, each must be stored already. */
  registerReactants(inputs: readonly ReactantInput[], { editOnly = false } = {}): Promise<ReactantView[]> {
    return registerReactants(this.jobs, inputs, { editOnly, ...this.by() });
  }

  async registerReacters(
    inputs: readonly ReacterInput[],
    { reason }: WithReason = {},
  ): Promise<ReacterView[]> {
    const { layout } = this;
    const checked = inputs.map(({ influence, ...input }) => ({
      reacter: layout.reacterKey.canonical(input),
      extra: layout.extra.reacters.patch(input.extra),
      influence:
        influence === undefined
          ? undefined
          : checkInfluence(influence ?? layout.startingInfluence(input.type)),
    }));
    const records = await registerReacters(this.jobs, checked, this.by(reason));
    return records.map((record) => viewReacter(layout, record, record));
  }

  async moderateReacters(
    given: readonly Ref[],
    change: FlagChanges & WithReason = {},
  ): Promise<ReacterView[]> {
    const { layout } = this;
    const refs = given.map((ref) => layout.reacterKey.canonical(ref));
    const records = await moderateReacters(this.jobs, refs, {
      banned: checkFlag(change.banned, "banned"),
      discounted: checkFlag(change.discounted, "discounted"),
      ...this.by(change.reason),
    });
    return refs.map((ref, at) => viewReacter(layout, ref, records[at]));
  }

  async discountReactions(
    by: readonly Ref[],
    given: DiscountScope,
    { reason }: WithReason = {},
  ): Promise<ModerationView> {
    const { reacterKey, reactantKey } = this.layout;
    if (by.length === 0) throw badInput("by is empty. Name at least one reacter.");
    const { owners, reactants } = checkScope(given, "scope");
    const id = await discountReactions(
      this.jobs,
      by.map((ref) => reacterKey.canonical(ref)),
      {
        owners: owners.map((ref) => reacterKey.canonical(ref)),
        reactants: reactants.map((ref) => reactantKey.canonical(ref)),
      },
      this.by(reason),
    );
    return readModeration(this.jobs.store, String(id));
  }

  /** Gives the entry that it has undone. */
  async undoModeration(id: string, { reason }: WithReason = {}): Promise<ModerationView> {
    await undoModeration(this.jobs, id, this.by(reason));
    return readModeration(this.jobs.store, id);
  }

  async deleteReactant(ref: Ref, { reason }: WithReason = {}): Promise<boolean> {
    return deleteReactant(this.jobs, this.layout.reactantKey.canonical(ref), this.by(reason));
  }

  async deleteReacter(
    ref: Ref,
    { keepReactions, reason }: WithReason & { keepReactions?: boolean } = {},
  ): Promise<boolean> {
    return deleteReacter(this.jobs, this.layout.reacterKey.canonical(ref), {
      keepReactions: checkFlag(keepReactions, "keepReactions") ?? false,
      ...this.by(reason),
    });
  }

  /** With `asUser` it is a user's claim of a guest, which is held to the rules. */
  async mergeReacters(
    from: Ref,
    into: Ref,
    { reason, asUser }: WithReason & Pick<ReactInput, "asUser"> = {},
  ): Promise<void> {
    const keys = this.layout.reacterKey;
    const merge = { from: keys.canonical(from), into: keys.canonical(into), ...this.by(reason) };
    return mergeReacters(this.jobs, merge, checkFlag(asUser, "asUser") ? this.forUsers : undefined);
  }

  async mergeReactants(from: Ref, into: Ref, { reason }: WithReason = {}): Promise<void> {
    const keys = this.layout.reactantKey;
    const merge = { from: keys.canonical(from), into: keys.canonical(into), ...this.by(reason) };
    return mergeReactants(this.jobs, merge);
  }

  saveReactionType(input: ReactionTypeInput): Promise<SavedType> {
    return saveReactionType(this.jobs, input, this.by());
  }

  async deleteReactionType(
    name: string,
    { deleteReactions, reason }: WithReason & { deleteReactions?: boolean } = {},
  ): Promise<boolean> {
    return deleteReactionType(this.jobs, name, {
      deleteReactions: checkFlag(deleteReactions, "deleteReactions") ?? false,
      by: this.by(reason),
    });
  }

  saveFormula(input: FormulaInput): Promise<SavedFormula> {
    return saveFormula(this.writer, input, this.by());
  }

  deleteFormula(name: string): Promise<boolean> {
    return deleteFormula(this.writer, name, this.by());
  }

  recount(filter: RecountFilter = {}): Promise<RecountResult> {
    return recount(this.jobs, filter);
  }

  private vote(decision: Decision, input: ReactInput): Promise<ReactResult> {
    return castVote(this.writer, decision, input, this.forUsers, this.by());
  }

  private by(reason?: string | null): Attribution & { reason: string | null } {
    return { actor: this.actor, reason: checkReason(reason) };
  }
}
