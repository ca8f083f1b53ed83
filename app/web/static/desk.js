// The quote desk.

import { pageData } from "./core/dom.js";
import { addTranslations } from "./core/locale.js";
import { PastQuotesScreen } from "./desk/past-quotes.js";
import { PortfolioScreen } from "./desk/portfolios.js";
import { PricingScreen } from "./desk/pricing.js";
import { Desk } from "./desk/shell.js";
import { TablesScreen } from "./desk/tables.js";
import report from "./locales/id-report.json" with { type: "json" };
import desk from "./locales/id-desk.json" with { type: "json" };
import { KINDS } from "./results/kinds.js";

addTranslations("id", { ...report, ...desk });

const { requests, tape } = pageData();
const pricing = (kind, labels) =>
  new PricingScreen(
    kind,
    Object.entries(labels).map(([name, label]) => ({ name, label, request: requests[name] })),
  );

new Desk({
  settlement: pricing(KINDS.settlement, {
    "settlement-reports": "Two reports and an offer",
    settlement: "Five opinions on mortality and yield",
    "settlement-universal-life": "Universal life, from an illustration",
  }),
  premium: pricing(KINDS.premium, {
    premium: "Endowment with expenses",
    "premium-fuzzy": "Whole life with uncertain inputs",
    "premium-annuity": "Deferred annuity on two lives",
    "premium-cir": "Endowment under random interest",
    "premium-distortion": "Whole life with a load for risk",
    "premium-law": "Makeham's law, with simulation",
  }),
  "unit-linked": pricing(KINDS.unit_linked, {
    "unit-linked": "A guarantee, under three models",
    "unit-linked-top-ups": "Top-ups, with cover to age 99",
  }),
  portfolio: new PortfolioScreen(requests.portfolio.assumptions, new File([tape], "tape.csv")),
  quotes: new PastQuotesScreen(),
  tables: new TablesScreen(),
});
