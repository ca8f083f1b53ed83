// A universal life policy month by month: its least premiums, its account, and its guarantee's.

import { chartPanel, moneyAxis, numbersBehind, yearAxis } from "./parts.js";

const hasGuarantee = (account) => account?.price_without_guarantee !== undefined;

export function guaranteeSentence({ universal_life: account }, { t, money }) {
  if (!hasGuarantee(account)) return undefined;
  const price = money(account.price_without_guarantee);
  return account.switch_month === 0
    ? t("The no-lapse guarantee is not worth keeping up, and adds nothing to the price.")
    : t("Without its no-lapse guarantee, the policy would be worth {price}.", { price });
}

export function accountPanels(account, locale) {
  const { t, amount } = locale;
  const { schedule, switch_month: leaving } = account;
  const isLeft = leaving > 0 && leaving < schedule.length;
  const rules = isLeft ? [{ at: leaving, label: t("Leave the guarantee") }] : [];
  const line = (name, tone, key) => {
    const points = schedule.filter((row) => row[key] !== null).map((row) => [row.month, row[key]]);
    return { name, key, mark: "line", tone, points };
  };
  const chart = (title, series) => {
    return { title, x: yearAxis(t("Month")), y: moneyAxis(locale), series, rules };
  };
  const premium = line(t("Premium"), 2, "premium");
  const balances = [line(t("Account value"), 1, "account_value")];
  if (hasGuarantee(account)) {
    balances.push(line(t("Guarantee's balance"), 3, "guarantee_account_value"));
  }
  const columns = [
    [t("Month"), (row) => row.month],
    ...[premium, ...balances].map(({ name, key }) => [name, (row) => amount(row[key])]),
  ];
  const least = t("The least that keeps the policy in force, month by month.");
  const numbers = numbersBehind(locale, t("Least premiums"), columns, schedule);
  if (!schedule.length) return undefined;
  if (!hasGuarantee(account)) {
    return chartPanel(chart(t("Least premiums"), [premium, ...balances]), least, numbers);
  }
  // The catch-up would flatten every other premium out of sight.
  const catchUp = (month) => (month === leaving && isLeft ? account.catch_up_payment : 0);
  const usual = premium.points.map(([month, paid]) => [month, paid - catchUp(month)]);
  const both = t("While the guarantee's balance is not negative, the policy cannot lapse.");
  return [
    chartPanel(
      chart(t("Least premiums"), [{ ...premium, points: usual }]),
      [least, isLeft && leavingNote(account, locale)],
      numbers,
    ),
    chartPanel(chart(t("Both accounts"), balances), both),
  ];
}

function leavingNote({ switch_month: month, catch_up_payment: payment }, { t, money }) {
  const text =
    "The guarantee is left in month {month}, with a catch-up of {payment} that is not drawn.";
  return ` ${t(text, { month, payment: money(payment) })}`;
}
