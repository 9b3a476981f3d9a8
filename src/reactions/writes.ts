import type { ReactionTypeInput } from "../domain/reaction-types.js";
import type { FormulaInput, SavedFormula } from "../domain/formula/saved.js";
import { badInput, checkFlag } from "../domain/errors.js";
import { checkInfluence } from "../domain/influence.js";
import { checkReason, type Attribution, type FlagChanges, type WithReason } from "../domain/moderation.js";
import type { Ref } from "../domain/refs.js";
import { checkScope, type DiscountScope } from "../domain/scoped-discounts.js";
import type { Layout } from "../storage/layout.js";
import type { Ledger } from "./write/ledger.js";
import {
  checkIntent,
  findReaction,
  needsOfIntent,
  react,
  toggle,
  unreact,
  type Decision,
  type Intent,
  type ReactInput,
} from "./write/reacting.js";
import type { RecountFilter } from "./maintenance/drift.js";
import { recount, type RecountResult } from "./maintenance/recount.js";
import {
  checkMayOwn,
  checkRegistration,
  needsOf,
  registerReactant,
  type ReactantInput,
  type ReacterInput,
  type UserRegistration,
} from "./write/registering.js";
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
import {
  viewReactant,
  viewReacter,
  viewReaction,
  type ReactantView,
  type ReacterView,
  type ReactionView,
} from "./read/views.js";
import { Overrides, underRules } from "./write/overrides.js";
import { recordingEdits } from "./write/reactant-edits.js";
import { checkNotBanned } from "./write/rules.js";
import type { Writer } from "./write/writer.js";

export interface ReactResult {
  readonly changed: boolean;
  readonly reaction: ReactionView | null;
  readonly reactant: ReactantView;
}

/** Every way to change a store. A call resolves once its change is durable. Access is the caller's to check. */
export class Writes {
  private readonly layout: Layout;

  constructor(
    private readonly writer: Writer,
    private readonly forUsers: UserRegistration,
    private readonly actor: string | null = null,
  ) {
    this.layout = writer.store.layout;
  }

  /** The same writes, which the record lists under that name. */
  as(actor: string | null): Writes {
    return new Writes(this.writer, this.forUsers, actor);
  }

  react(input: ReactInput): Promise<ReactResult> {
    return this.decideOne(react, input);
  }

  unreact(input: Pick<ReactInput, "reacter" | "reactant" | "type" | "asUser">): Promise<ReactResult> {
    return this.decideOne(unreact, input);
  }

  toggle(input: ReactInput): Promise<ReactResult> {
    return this.decideOne(toggle, input);
  }

  /** In order, all or none. Each result shows things as they stood after its own input. */
  async reactMany(inputs: readonly ReactInput[]): Promise<ReactResult[]> {
    const now = this.writer.store.clock.now();
    const intents = inputs.map((input) => checkIntent(this.layout, input, now, this.forUsers));
    return this.writer.change(intents.map(underRules).flatMap(needsOfIntent), (ledger) => {
      const from = ledger.events.length;
      const results = this.decideAll(react, ledger, intents);
      // In one run of events, a public one would give its name to the private ones around it.
      const named = new Set(
        ledger.events.slice(from).flatMap((it) => (it.publicReacter ? it.reacterId : [])),
      );
      ledger.withholdEvents(from, ({ reacterId }) => named.has(reacterId));
      return results;
    });
  }

  /** With `editOnly`, each must be stored already. */
  async registerReactants(
    inputs: readonly ReactantInput[],
    { editOnly = false } = {},
  ): Promise<ReactantView[]> {
    const { layout } = this;
    const now = this.writer.store.clock.now();
    const registrations = inputs.map((input) => ({ ...checkRegistration(layout, input, now), editOnly }));
    const refs = registrations.map(({ reactant }) => reactant);
    const { writer } = this;
    const needs = registrations.flatMap(needsOf);
    const { views, job } = await writer.change(needs, (ledger) => ({
      views: recordingEdits(writer.store, ledger, this.by(), refs, () =>
        registrations.map((it) => {
          checkMayOwn(ledger, it.owner);
          return viewReactant(layout, ledger, it.reactant, registerReactant(layout, ledger, it));
        }),
      ),
      job: writer.jobs.followUp(ledger),
    }));
    if (!job) return views;
    // A new owner brought one into the scope of a discount, which changes its counts.
    await writer.jobs.complete(job);
    return writer.change(needs, (ledger) =>
      views.map((it) => viewReactant(layout, ledger, it, ledger.reactant(it))),
    );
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
    const records = await registerReacters(this.writer, checked, this.by(reason));
    return records.map((record) => viewReacter(layout, record, record));
  }

  async moderateReacters(
    given: readonly Ref[],
    change: FlagChanges & WithReason = {},
  ): Promise<ReacterView[]> {
    const { layout } = this;
    const refs = given.map((ref) => layout.reacterKey.canonical(ref));
    const records = await moderateReacters(this.writer, refs, {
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
      this.writer,
      by.map((ref) => reacterKey.canonical(ref)),
      {
        owners: owners.map((ref) => reacterKey.canonical(ref)),
        reactants: reactants.map((ref) => reactantKey.canonical(ref)),
      },
      this.by(reason),
    );
    return readModeration(this.writer.store, String(id));
  }

  /** Gives the entry that it has undone. */
  async undoModeration(id: string, { reason }: WithReason = {}): Promise<ModerationView> {
    await undoModeration(this.writer, id, this.by(reason));
    return readModeration(this.writer.store, id);
  }

  async deleteReactant(ref: Ref, { reason }: WithReason = {}): Promise<boolean> {
    return deleteReactant(this.writer, this.layout.reactantKey.canonical(ref), this.by(reason));
  }

  async deleteReacter(
    ref: Ref,
    { keepReactions, reason }: WithReason & { keepReactions?: boolean } = {},
  ): Promise<boolean> {
    return deleteReacter(this.writer, this.layout.reacterKey.canonical(ref), {
      keepReactions: checkFlag(keepReactions, "keepReactions") ?? false,
      ...this.by(reason),
    });
  }

  /** With `asUser` it is a claim. */
  async mergeReacters(
    from: Ref,
    into: Ref,
    { reason, asUser }: WithReason & Pick<ReactInput, "asUser"> = {},
  ): Promise<void> {
    const keys = this.layout.reacterKey;
    const merge = { from: keys.canonical(from), into: keys.canonical(into), ...this.by(reason) };
    return mergeReacters(this.writer, merge, checkFlag(asUser, "asUser") ? this.forUsers : undefined);
  }

  async mergeReactants(from: Ref, into: Ref, { reason }: WithReason = {}): Promise<void> {
    const keys = this.layout.reactantKey;
    const merge = { from: keys.canonical(from), into: keys.canonical(into), ...this.by(reason) };
    return mergeReactants(this.writer, merge);
  }

  saveReactionType(input: ReactionTypeInput): Promise<SavedType> {
    return saveReactionType(this.writer, input, this.by());
  }

  async deleteReactionType(
    name: string,
    { deleteReactions, reason }: WithReason & { deleteReactions?: boolean } = {},
  ): Promise<boolean> {
    return deleteReactionType(this.writer, name, {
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
    return recount(this.writer, filter);
  }

  private by(reason?: string | null): Attribution & { reason: string | null } {
    return { actor: this.actor, reason: checkReason(reason) };
  }

  private async decideOne(decision: Decision, input: ReactInput): Promise<ReactResult> {
    const intent = checkIntent(this.layout, input, this.writer.store.clock.now(), this.forUsers);
    return this.writer.change(
      needsOfIntent(underRules(intent)),
      (ledger) => this.decideAll(decision, ledger, [intent])[0]!,
    );
  }

  private decideAll(decision: Decision, ledger: Ledger, intents: readonly Intent[]): ReactResult[] {
    const overrides = new Overrides(ledger);
    const results = intents.map((intent) =>
      overrides.decide(intent, (it) => this.decide(decision, ledger, it)),
    );
    overrides.record(this.writer.store, this.by());
    return results;
  }

  private decide(decision: Decision, ledger: Ledger, intent: Intent): ReactResult {
    const { layout } = this;
    if (intent.ruled) checkNotBanned(ledger, intent.reacter);
    const changed = decision(layout, ledger, intent);
    const [record, reacter] = [ledger.reactant(intent.reactant), ledger.reacter(intent.reacter)];
    const known = { reacter: intent.reacter, reactions: ledger.reactionsOf(reacter, record) };
    const reactant = viewReactant(layout, ledger, intent.reactant, record, known);
    const stands = findReaction(ledger, intent);
    const reaction = stands ? viewReaction(layout, stands, ledger.typeOf(stands), reactant, reacter) : null;
    return { changed, reaction, reactant };
  }
}
