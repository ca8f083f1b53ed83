// A fund's deaths against those that its reports led it to expect.

import {
  answer,
  chartPanel,
  dataTable,
  figures,
  numbersBehind,
  panel,
  qualified,
} from "./parts.js";
import { rejectedPanel } from "./portfolio.js";
import { sexName } from "./table.js";

const GROUPINGS = {
  underwriter: "Underwriter",
  year_since_entry: "Year since entry",
  calendar_year: "Calendar year",
  sex: "Sex",
  age_band: "Age",
};

const span = (ends, { percent }) =>
  ends ? `${percent(ends.low, 0)} – ${percent(ends.high, 0)}` : "–";

export function experienceView(result, locale) {
  const { t, number, percent } = locale;
  const { life_expectancy_factor: longer, mortality_factor: mortality } = result;
  const counts = {
    actual: number(result.actual),
    expected: number(result.expected, 1),
    lives: number(result.lives),
  };
  const ranged = (figure, ends) => qualified(percent(figure, 0), span(ends, locale));
  const groupings = Object.entries(GROUPINGS).filter(([key]) => result.by[key]?.length);
  return {
    lead: [
      answer(
        t("Actual deaths, as a share of those expected"),
        percent(result.ratio, 0),
        t("Of {lives} lives, {actual} died where {expected} were expected to.", counts),
        result.interval &&
          t("The 90% interval of that share is {span}.", { span: span(result.interval, locale) }),
      ),
      figures([
        [t("By face amount"), ranged(result.ratio_by_amount, result.interval_by_amount)],
        [t("Credibility"), percent(result.credibility, 0)],
        [t("Mortality factor"), ranged(mortality.mode, mortality)],
        longer && [t("Life expectancy factor"), ranged(longer.mode, longer)],
      ]),
    ],
    panels: [
      result.rejected > 0 && rejectedPanel(result, locale),
      result.by_month.length > 0 && deathsPanel(result.by_month, locale),
      groupings.map(([key, label]) => groupsPanel(key, t(label), result.by[key], locale)),
    ],
  };
}

function deathsPanel(months, locale) {
  const { t, number, date } = locale;
  const inYears = (day) => 1970 + Date.parse(day) / (365.2425 * 86400000);
  const dayOf = new Map(months.map((row) => [inYears(row.date), row.date]));
  const line = (name, tone, key) => {
    return { name, mark: "line", tone, points: months.map((row) => [inYears(row.date), row[key]]) };
  };
  const spec = {
    title: t("Deaths so far"),
    x: { label: t("Year"), tick: String, format: (at) => date(dayOf.get(at)), whole: true },
    y: { tick: number, format: (value) => number(value, 1) },
    series: [line(t("Actual"), 2, "actual"), line(t("Expected"), 1, "expected")],
  };
  const columns = [
    [t("Month"), (row) => date(row.date)],
    [t("Actual"), (row) => number(row.actual)],
    [t("Expected"), (row) => locale.fixed(row.expected, 1)],
  ];
  return chartPanel(spec, null, numbersBehind(locale, spec.title, columns, months));
}

function groupsPanel(key, title, groups, locale) {
  const { t, number, percent } = locale;
  const columns = [
    [title, ({ group }) => (key === "sex" ? sexName(group, t) : group)],
    [t("Actual"), (row) => number(row.actual)],
    [t("Expected"), (row) => locale.fixed(row.expected, 1)],
    [t("Ratio"), (row) => percent(row.ratio, 0)],
    [t("Interval, 90%"), (row) => span(row.interval, locale)],
  ];
  return panel(title, null, dataTable(title, columns, groups));
}
