/**
 * A subscriber is pushed a value when its mark is not the one that they hold. Mostly all have the same mark. But to
 * others than staff, a sealed reactant changes only with its settings and with their own reactions.
 */
import type { ReactionRecord } from "../../domain/model.js";
import type { LiveValue } from "../../live/live-values.js";
import type { ReactantView } from "../../reactions/read/views.js";
import type { Loaders } from "../loaders.js";
import type { LogNews } from "./log-news.js";
import type { Subscriber } from "./rendering.js";
import { ViewerState } from "./viewer-state.js";

export interface Voter extends Subscriber {
  /** Their reactions to the sealed reactants that they watch. */
  ballots?: ViewerState;
}

function markOf({ registered, version, catalog }: ReactantView): string {
  // Any deletion raises the version of every unregistered reactant, which is no change to this one.
  return registered ? String(version) : `none ${catalog.version}`;
}

function outsidersMarkOf(reactant: ReactantView, own: readonly ReactionRecord[]): string {
  if (!reactant.sealedCounts) return markOf(reactant);
  const given = own.flatMap(({ reactantId, typeId, rate }) =>
    reactantId === reactant.rowId ? [typeId, rate] : [],
  );
  return ["sealed", reactant.sealedCounts.version, ...given].join(" ");
}

/** The marks of one value. */
export class Marks {
  /** The real version of each reactant in the value whose votes are kept from these subscribers, by its id. */
  private readonly sealed = new Map<number, number>();
  private readonly plain: string;
  private readonly byBallots = new Map<string, string>();

  constructor(
    private readonly live: LiveValue<unknown>,
    private readonly value: unknown,
    seesSealed: boolean,
  ) {
    this.plain = live.mark(value, (reactant) => {
      if (reactant.sealedCounts && !seesSealed) this.sealed.set(reactant.rowId!, reactant.version);
      return markOf(reactant);
    });
  }

  /** If so, `readBallots` must come before `of`. */
  get needsBallots(): boolean {
    return this.sealed.size > 0;
  }

  async readBallots(voters: readonly Voter[], loaders: Loaders, log: LogNews): Promise<void> {
    await log.read(loaders);
    await Promise.all(
      voters.flatMap((voter) => {
        const { reacter } = voter.sink.session.caller;
        return (
          (reacter && (voter.ballots ??= new ViewerState()).update(this.sealed, reacter, loaders, log)) ?? []
        );
      }),
    );
  }

  of({ ballots }: Voter): string {
    if (!this.needsBallots) return this.plain;
    const { signature = "", reactions = [] } = ballots ?? {};
    const mark =
      this.byBallots.get(signature) ?? this.live.mark(this.value, (it) => outsidersMarkOf(it, reactions));
    this.byBallots.set(signature, mark);
    return mark;
  }
}
