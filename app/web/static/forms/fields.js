// The parts from which forms are declared. A `path` is a JSON Pointer into the request.
//
// A field may have: `required`; `hint`; `unit`; `usual`, the value that the service takes if it is
// left blank; `min` and `max`; `list`, for several numbers (with `orOne`, a single one is sent
// bare); `span`, its width out of six; `partOfGroup`, if its label means nothing alone; and
// `notBelow`, the path of an earlier field whose value is its least.

const field =
  (type, preset) =>
  (path, label, options = {}) => ({ type, path, label, ...preset, ...options });

export const number = field("number");
export const whole = field("number", { whole: true, min: 0 });
export const count = field("number", { whole: true, grouped: true, min: 1 });
export const years = field("number", { whole: true, min: 1, max: 150, unit: "years" });
export const age = field("number", { min: 0, max: 150, unit: "years" });
export const money = field("number", { grouped: true, min: 0, max: 1e18 });
export const percent = field("number", { percent: true, min: 0 });
export const share = field("number", { percent: true, min: 0, max: 1 });
export const rate = field("number", { percent: true, min: -0.5, max: 1 });
export const date = field("date");
export const text = field("text");
export const table = field("text", { suggestsTables: true, required: true, span: 6 });

export const REQUIRED = { required: true };
export const LIST = { list: true, span: 6, hint: "Separate them with semicolons." };
export const REQUIRED_LIST = { ...LIST, required: true };
export const BY_YEAR = {
  ...LIST,
  hint: "One for each year, separated by semicolons. The last one goes on.",
};

/** Puts a value in the request, and shows nothing. */
export const constant = (path, value) => ({ type: "constant", path, value });

/** A constant that stands for one option of an `either`. A request with that value opens on it. */
export const preset = (path, value) => ({ ...constant(path, value), exact: true });

export const section = (label, fields) => ({ type: "section", label, fields });
export const folded = (label, fields) => ({ type: "section", label, fields, folded: true });

/** A section whose fields' labels say too little without its own. */
export const namingSection = (label, fields) => ({ ...section(label, fields), names: true });

/** A folded section whose fields have a heading of their own among a result's assumptions. */
export const topic = (label, fields) => ({ ...folded(label, fields), isTopic: true });

/** A list of objects. The paths of its fields start at each object. */
export const rows = (path, label, add, fields) => ({ type: "rows", path, label, add, fields });

/**
 * One value out of several. An option is `[value, label, fields that it brings]`. The `usual` one
 * is not sent, and neither is a value of undefined. With `sentIfChosen`, the usual one is sent once
 * the user has picked it or the starting request has named it.
 */
export const choice = (path, label, options, more = {}) => ({
  type: "choice",
  path,
  label,
  options: options.map(([value, label, fields = []]) => ({ value, label, fields })),
  ...more,
});

export const yesOrNo = (path, label, usual) =>
  choice(
    path,
    label,
    [
      [false, "No"],
      [true, "Yes"],
    ],
    { usual },
  );

/**
 * Several ways to state one thing. An option is `[label, fields, hint]`. A request opens on the
 * option that has most of its values, not counting `incidental` fields.
 */
export const either = (label, options) => ({
  type: "either",
  label,
  options: options.map(([label, fields, hint]) => ({ label, fields, hint })),
});

/** An `either` whose label is a question, and whose options are answers too long to stand by it. */
export const question = (label, options) => ({ ...either(label, options), isQuestion: true });

/** The ways to state an Estimate, as options of `either`. `kind` makes each number's field. */
export function estimates(path, kind, more = {}) {
  const part = { required: true, partOfGroup: true };
  const end = (name, label, below) =>
    kind(`${path}/${name}`, label, { ...part, span: 2, notBelow: below && `${path}/${below}` });
  const methods = [
    ["cheng", "Trust those that agree"],
    ["range", "Least, mean and greatest"],
  ];
  return [
    ["One figure", [kind(path, "Value", { ...part, ...more })]],
    [
      "A range",
      [end("low", "Lowest"), end("mode", "Likeliest", "low"), end("high", "Highest", "mode")],
    ],
    [
      "Several opinions",
      [
        kind(`${path}/opinions`, "Opinions", { ...LIST, ...part }),
        choice(`${path}/method`, "How to combine them", methods, { usual: "cheng", span: 6 }),
      ],
    ],
  ];
}

/** An Estimate in per cent that is 100% unless it is given. */
export const factor = (path, label) =>
  either(label, estimates(path, percent, { required: false, usual: 1 }));

const currency = text("/currency", "Currency", { currency: true });
const valuationDate = date("/valuation_date", "Valuation date", { hint: "Blank for today." });
export const quoteLabels = section("Quote", [
  text("/reference", "Reference", { span: 6 }),
  currency,
  valuationDate,
]);
export const seed = (path) => whole(`${path}/seed`, "Seed");
