// The quote desk.

import { pageData } from "./core/dom.js";
import { addTranslations } from "./core/locale.js";
import { FitsScreen } from "./desk/fits.js";
import { PastQuotesScreen } from "./desk/past-quotes.js";
import { PortfolioScreen } from "./desk/portfolios.js";
import { PricingScreen } from "./desk/pricing.js";
import { Desk } from "./desk/shell.js";
import { STARTS, fitStarts, undated } from "./desk/starts.js";
import { TablesScreen } from "./desk/tables.js";
import report from "./locales/id-report.json" with { type: "json" };
import desk from "./locales/id-desk.json" with { type: "json" };
import { KINDS } from "./results/kinds.js";

addTranslations("id", { ...report, ...desk });

const { requests, tape, experience } = pageData();
const pricing = (kind, start, labels) =>
  new PricingScreen(kind, [
    { name: "start", label: "A simple case", request: start },
    ...Object.entries(labels).map(([name, label]) => {
      return { name, label, request: undated(requests[name]) };
    }),
  ]);

new Desk({
  settlement: pricing(KINDS.settlement, STARTS.settlement, {
    "settlement-reports": "Two reports and an offer",
    settlement: "Five opinions on mortality and yield",
    "settlement-universal-life": "Universal life, from an illustration",
    "settlement-guarantee": "Universal life with a no-lapse guarantee",
  }),
  premium: pricing(KINDS.premium, STARTS.premium, {
    premium: "Endowment with expenses",
    "premium-fuzzy": "Whole life with uncertain inputs",
    "premium-annuity": "Deferred annuity on two lives",
    "premium-refund": "Term insurance that returns its premiums",
    "premium-pension": "A pension with years certain",
    "premium-cir": "Endowment under random interest",
    "premium-distortion": "Whole life with a load for risk",
    "premium-law": "Makeham's law, with simulation",
  }),
  "unit-linked": pricing(KINDS.unit_linked, STARTS["unit-linked"], {
    "unit-linked": "A guarantee, under three models",
    "unit-linked-top-ups": "Top-ups, with cover to age 99",
  }),
  portfolio: new PortfolioScreen(STARTS.portfolio, new File([tape], "tape.csv")),
  fits: new FitsScreen(fitStarts(requests), {
    experience: new File([experience], "experience.csv"),
  }),
  quotes: new PastQuotesScreen(),
  tables: new TablesScreen(),
});
