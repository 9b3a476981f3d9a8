/** Every kind of work that a job can be made of. The names are stored, so they cannot change. */
import { discounting, discountingReactant } from "./discount.js";
import { anonymizing, deletingReactant, deletingReacter, deletingType } from "./erase.js";
import { influencing } from "./influence.js";
import { mergingReactants } from "./merge-reactants.js";
import { mergingReacters } from "./merge-reacters.js";
import { reweighing } from "./reweigh.js";

export const KINDS = {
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
