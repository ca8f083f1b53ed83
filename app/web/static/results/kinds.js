import { PREMIUM } from "./premium.js";
import { SETTLEMENT } from "./settlement.js";
import { UNIT_LINKED } from "./unit-linked.js";

/** By a quote's `kind`. */
export const KINDS = { settlement: SETTLEMENT, premium: PREMIUM, unit_linked: UNIT_LINKED };
