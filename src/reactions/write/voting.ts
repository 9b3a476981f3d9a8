/** Takes a request's votes to the writer, and says what each one did. */
import type { Attribution } from "../../domain/moderation.js";
import { viewReactant, viewReaction, type ReactantView, type ReactionView } from "../read/views.js";
import type { Ledger } from "./ledger.js";
import { Overrides, underRules } from "./overrides.js";
import {
  checkIntent,
  findReaction,
  needsOfIntent,
  react,
  type Decision,
  type Intent,
  type ReactInput,
} from "./reacting.js";
import type { UserRegistration } from "./registering.js";
import { checkNotBanned } from "./rules.js";
import type { Writer } from "./writer.js";

export interface ReactResult {
  readonly changed: boolean;
  readonly reaction: ReactionView | null;
  readonly reactant: ReactantView;
}

function decide(ledger: Ledger, decision: Decision, intent: Intent): ReactResult {
  const { layout } = ledger;
  if (intent.ruled) checkNotBanned(ledger, intent.reacter);
  const changed = decision(ledger, intent);
  const [record, reacter] = [ledger.reactant(intent.reactant), ledger.reacter(intent.reacter)];
  const known = { reacter: intent.reacter, reactions: ledger.reactionsOf(reacter, record) };
  const reactant = viewReactant(layout, ledger, intent.reactant, record, known);
  const stands = findReaction(ledger, intent);
  const reaction = stands ? viewReaction(layout, stands, ledger.typeOf(stands), reactant, reacter) : null;
  return { changed, reaction, reactant };
}

function decideAll(
  ledger: Ledger,
  decision: Decision,
  intents: readonly Intent[],
  by: Attribution,
): ReactResult[] {
  const overrides = new Overrides(ledger);
  const results = intents.map((intent) => overrides.decide(intent, (it) => decide(ledger, decision, it)));
  overrides.record(by);
  return results;
}

export async function castVote(
  writer: Writer,
  decision: Decision,
  input: ReactInput,
  forUsers: UserRegistration,
  by: Attribution,
): Promise<ReactResult> {
  const { store } = writer;
  const intent = checkIntent(store.layout, input, store.clock.now(), forUsers);
  return writer.change(
    needsOfIntent(underRules(intent)),
    (ledger) => decideAll(ledger, decision, [intent], by)[0]!,
  );
}

export async function castVotes(
  writer: Writer,
  inputs: readonly ReactInput[],
  forUsers: UserRegistration,
  by: Attribution,
): Promise<ReactResult[]> {
  const { store } = writer;
  const now = store.clock.now();
  const intents = inputs.map((input) => checkIntent(store.layout, input, now, forUsers));
  return writer.change(intents.map(underRules).flatMap(needsOfIntent), (ledger) => {
    const from = ledger.events.length;
    const results = decideAll(ledger, react, intents, by);
    // A public event names its reacter, and so would show whose the private events of the same request are.
    const named = new Set(ledger.events.slice(from).flatMap((it) => (it.publicReacter ? it.reacterId : [])));
    ledger.withholdEvents(from, ({ reacterId }) => named.has(reacterId));
    return results;
  });
}
