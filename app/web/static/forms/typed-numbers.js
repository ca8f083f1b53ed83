// Numbers as people type them: 1,234.5 in English and 1.234,5 in Indonesian.
//
// "1.250" means different things in the two. So only amounts may have thousands marks, and an
// amount may not have a fraction that looks like thousands. Whatever is in doubt is refused.

const MARKS = { en: { group: ",", point: "." }, id: { group: ".", point: "," } };

/** The number, or NaN. A percentage comes back as a decimal. */
export function readNumber(text, language, { grouped, percent }) {
  const { group, point } = MARKS[language];
  const typed = text
    .trim()
    .replace("−", "-")
    .replace(percent ? /\s*%$/ : "", "");
  const whole = grouped ? `\\d*|[1-9]\\d{0,2}(?:[${group}]\\d{3})+` : "\\d*";
  const parts = typed.match(`^([+-]?)(${whole})(?:[${point}](\\d+))?(?:[eE]([+-]?\\d{1,2}))?$`);
  if (!parts || !(parts[2] || parts[3])) return NaN;
  const [, sign, digits, fraction = "0", power = 0] = parts;
  if (grouped && looksLikeThousands(digits, fraction)) return NaN;
  const exponent = Number(power) - (percent ? 2 : 0);
  return Number(`${sign}${digits.replaceAll(group, "")}.${fraction}e${exponent}`);
}

/** Text that `readNumber` reads back as this value. */
export function writeNumber(value, language, { grouped, percent }) {
  const style = percent ? "percent" : "decimal";
  const options = { style, useGrouping: Boolean(grouped), maximumSignificantDigits: 17 };
  const text = value.toLocaleString(language, options).replace("%", "");
  const [digits, fraction = ""] = text.replace("-", "").split(MARKS[language].point);
  return grouped && looksLikeThousands(digits, fraction) ? `${text}0` : text;
}

const looksLikeThousands = (digits, fraction) =>
  /^[1-9]\d{0,2}$/.test(digits) && fraction.length === 3;

/** The items of a list. A comma parts them only if a space follows it. */
export const splitList = (text) => text.replace(/[;\s]+$/, "").split(/;|,\s/);
