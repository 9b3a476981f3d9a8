import { bytesOfText } from "./column.js";
import { READS_IN_USE } from "./memory-budget.js";

const MAX_RECIPES = 64;
const ENTRY_BYTES = 100;

/** How one ranking of a board has been read. Times are the store's. */
export interface Use {
  /** Says how to load it again. See recipes.ts. */
  readonly recipe: string;
  reads: number;
  readAt: number;
  /** The `readAt` that the store has for it, if this process has saved it. */
  savedAt: number | undefined;
}

/** The rankings that have been read from one board, so that the next process can load them before it is asked. */
export class Demand {
  bytes = 0;
  /** Starts with the least recently read. */
  private readonly byRecipe = new Map<string, Use>();

  get all(): Iterable<Use> {
    return this.byRecipe.values();
  }

  note(recipe: string, reads: number, now: number): void {
    const use = this.byRecipe.get(recipe) ?? this.begin(recipe);
    use.reads += reads;
    use.readAt = now;
    this.byRecipe.delete(recipe);
    this.byRecipe.set(use.recipe, use);
  }

  private begin(recipe: string): Use {
    if (this.byRecipe.size >= MAX_RECIPES) {
      const uses = [...this.all];
      const old = uses.find(({ reads }) => reads < READS_IN_USE) ?? uses[0]!;
      this.byRecipe.delete(old.recipe);
      this.bytes -= ENTRY_BYTES + bytesOfText(old.recipe);
    }
    this.bytes += ENTRY_BYTES + bytesOfText(recipe);
    return { recipe, reads: 0, readAt: 0, savedAt: undefined };
  }
}
