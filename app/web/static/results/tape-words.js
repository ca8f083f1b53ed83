// The names of a tape's columns and units, in the reader's language.

const MEANINGS = {
  policy_id: "Policy id",
  insured_id: "Insured's id",
  death_benefit: "Face amount",
  annual_premium: "Premium amount",
  premium_growth: "Yearly growth",
  retained_benefit: "Retained benefit",
  loan: "Policy loan",
  maturity_age: "Maturity age",
  maturity_date: "Maturity date",
  pays_on: "With two lives, pays on",
  sex: "Sex",
  smoker: "Smoker",
  date_of_birth: "Date of birth",
  age: "Age",
  multiplier: "Mortality multiplier",
  multiplier_low: "Lowest multiplier",
  multiplier_high: "Highest multiplier",
  life_expectancy_months: "Life expectancy",
  life_expectancy_date: "Report date",
  life_expectancy_statistic: "Mean or median",
  life_expectancy_weight: "Report's weight",
  life_expectancy_provider: "Underwriter",
  premium: "Premium",
  premium_year: "Premium of policy year",
  premium_month: "Premium of month",
  premium_amount: "Listed premium",
  premium_mode: "How often it is paid",
  due_date: "Due date",
  share_owned: "Share owned",
  insured_role: "First or second insured",
  insured_status: "Alive or dead",
  status: "Status",
  date_of_death: "Date of death",
  entry_date: "Entry date",
  exit_date: "Exit date",
};

const UNITS = {
  ones: "In full",
  thousands: "Thousands",
  millions: "Millions",
  yearly: "Yearly",
  half_yearly: "Half-yearly",
  quarterly: "Quarterly",
  monthly: "Monthly",
  per_payment: "Each payment",
  months: "Months",
  years: "Years",
  decimal: "Decimals",
  percent: "Per cent",
  either: "Decimals or per cent",
  dmy: "Day first",
  mdy: "Month first",
};

const spelled = (name) => name.replaceAll("_", " ");

/** A meaning's name without its numbers: whether it is of the second insured, and its own number. */
export function partsOf(name) {
  const [, ofSecond, plain, number] = name.match(/^(insured_2_)?(.*?)(?:_(\d[\d_-]*))?$/);
  // After a report's column, a number counts the reports; after a life's, the insureds.
  const countsLives = number === "2" && !/^(life_expectancy|premium)/.test(plain);
  return { plain, isSecond: Boolean(ofSecond) || countsLives, number: countsLives ? "" : number };
}

/** A meaning that is not known here keeps the service's name. */
export function meaningName(name, { t }) {
  const { plain, isSecond, number } = partsOf(name);
  if (!Object.hasOwn(MEANINGS, plain)) return spelled(name);
  const words = number ? `${t(MEANINGS[plain])} ${number}` : t(MEANINGS[plain]);
  return isSecond ? `${t("Second insured")}: ${words}` : words;
}

/** A unit may have several words, such as `monthly thousands`. */
export const unitName = (name, { t }) =>
  name
    .split(" ")
    .map((word) => (Object.hasOwn(UNITS, word) ? t(UNITS[word]) : spelled(word)))
    .join(" · ");
