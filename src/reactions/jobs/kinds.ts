/** Every kind of work that a job can be made of. */
import { discounting, discountingReactant } from "./discount.js";
import { anonymizing, deletingReactant, deletingReacter, deletingType } from "./erase.js";
import { influencing } from "./influence.js";
import type { JobKinds } from "./jobs.js";
import { mergingReactants } from "./merge-reactants.js";
import { mergingReacters } from "./merge-reacters.js";
import { reweighing } from "./reweigh.js";

export const JOB_KINDS: JobKinds = {
  discount: discounting,
  discountReactant: discountingReactant,
  influence: influencing,
  mergeReactants: mergingReactants,
  mergeReacters: mergingReacters,
  deleteReactant: deletingReactant,
  deleteReacter: deletingReacter,
  anonymizeReacter: anonymizing,
  deleteType: deletingType,
  reweigh: reweighing,
};
