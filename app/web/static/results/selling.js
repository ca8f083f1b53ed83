// What the seller is left with by selling the policy, beside what a surrender would leave.

import { h } from "../core/dom.js";
import { fromService } from "../core/problems.js";
import { dataTable, panel } from "./parts.js";

export function sellingPanel(proceeds, locale) {
  const { t, money } = locale;
  const canSurrender = typeof proceeds.surrender_value === "number";
  const title = t(canSurrender ? "Selling beside surrendering" : "What the seller keeps");
  const cell = (key) => (row) => money(row[key]);
  const columns = [
    [t("Amount"), (row) => t(row.label)],
    [t(proceeds.basis === "offer" ? "Sell at the offer" : "Sell at the price"), cell("sale")],
    ...(canSurrender ? [[t("Surrender"), cell("surrender")]] : []),
  ];
  return panel(
    title,
    null,
    dataTable(title, columns, steps(proceeds), "numbers sums"),
    h("p", { class: "hint" }, proceeds.tax ? taxNote(proceeds.tax, locale) : t("Before any tax.")),
  );
}

/** From the amount paid down to the amount kept. What is taken off is negative. */
function steps({ gross, fees, net, surrender_value: surrender, tax }) {
  const before = [
    { label: "Paid for the policy", sale: gross, surrender },
    { label: "Fees", sale: -fees, surrender: 0 },
  ];
  if (!tax) return [...before, { label: "Seller keeps", sale: net, surrender }];
  const kept = tax.surrender_after_tax;
  return [
    ...before,
    { label: "Estimated federal tax", sale: -tax.amount, surrender: kept - surrender },
    { label: "Seller keeps after tax", sale: tax.net_after_tax, surrender: kept },
  ];
}

function taxNote(tax, { t, money }) {
  const parts = { income: money(tax.ordinary_income), gain: money(tax.capital_gain) };
  const split = t("The sale gives {income} of ordinary income and {gain} of capital gain.", parts);
  return [split, " ", fromService(tax.note)];
}
