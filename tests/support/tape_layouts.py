"""Write made-up policies in a random mixture of the layouts that brokers and funds use."""

import csv
import io
import random
from dataclasses import dataclass, field
from datetime import date, timedelta

from domain.dates import add_months
from tests.support.tapes import as_workbook

TODAY = date(2026, 6, 15)
YEARS_LISTED = 3
SCALES = {
    1: ["", "", "($)", "USD"],
    1000: ["($000)", "$'000", "(000s)", "in thousands", "(USD k)", "$K"],
    10**6: ["($m)", "($MM)", "in millions", "(USD mn)"],
}
PERIODS = {
    1: ["Annual", "Yearly", "Annualized"],
    2: ["Semi-Annual", "Half-yearly"],
    4: ["Quarterly", "Qtrly"],
    12: ["Monthly", "Mthly"],
}
ENDINGS = ["Matured", "Lapsed", "Sold", "Surrendered", "Terminated", "Claim paid"]


@dataclass
class Life:
    sex: str
    born: date
    rating: float
    reports: list
    died: date | None = None


@dataclass
class Policy:
    id: str
    face: float
    premium: float
    frequency: int
    loan: float
    lives: list
    ending: str = ""


@dataclass
class Column:
    """`cell` takes a policy and the life whose row it is."""

    upper: str
    lower: str
    cell: object
    unit: str = ""
    is_summed: bool = False
    is_group: bool = False
    """Whether `upper` heads the following columns too, and is written only over the first."""


@dataclass
class Case:
    """Policies, and one way to write them. `clean` is the same tape in the documented columns."""

    seed: int
    titles: list = field(default_factory=list)

    def __post_init__(self):
        self.random = random.Random(self.seed)
        pick = self.pick = lambda *options: self.random.choice(options)
        self.reports = pick(0, 1, 1, 2)
        self.joint = pick("", "", "columns", "rows")
        self.premiums = pick("one", "one", "mode", "years", "policy years", "long", "wide")
        self.endings = pick("", "status", "death", "section")
        self.has_loans = pick(False, False, True)
        self.period = pick(1, 1, 12, 4, 2)
        self.is_workbook = self.premiums in ("long", "wide") or pick(False, False, False, True)
        self.dates = pick("%Y-%m-%d", "%m/%d/%Y", "%d/%m/%Y", "%d-%b-%Y")
        self.policies = [self._policy(number) for number in range(pick(3, 4, 6))]

    def _policy(self, number):
        pick, face = self.pick, 120_000 * self.random.randint(2, 40)
        lives = [self._life() for _ in range(2 if self.joint and number % 2 == 0 else 1)]
        ending = pick("", "", *ENDINGS[:2], pick(*ENDINGS)) if self.endings and number > 1 else ""
        if self.endings == "death" and (ending or (len(lives) == 2 and pick(True, False))):
            for life in lives if ending else [pick(*lives)]:
                life.died = TODAY - timedelta(self.random.randint(1, 60))
        frequency = {"one": self.period, "mode": pick(1, 2, 4, 12)}.get(self.premiums, 12)
        if self.premiums == "one" and self.period == 1:
            frequency = 12  # a yearly amount is paid as the assumptions say
        loan = pick(0, face / 10) * self.has_loans
        premium = face * pick(2, 3, 4, 5) / 100
        return Policy(f"P-{101 + number}", face, premium, frequency, loan, lives, ending)

    def _life(self):
        def day(first, years):
            return first + timedelta(self.random.randrange(365 * years))

        reports = [
            (6 * self.random.randint(7, 16), day(date(2024, 3, 1), 2)) for _ in range(self.reports)
        ]
        rating = self.pick(1.25, 1.5, 2.25, 3)
        return Life(self.pick("M", "F"), day(date(1938, 1, 1), 10), rating, reports)

    def _months(self, policy):
        """The listed premiums, by months from now."""
        past = TODAY.month - 1 if self.premiums == "years" else 0
        months = range(past, 12 * YEARS_LISTED)
        return [self._year(policy, month // 12) / 12 for month in months]

    def _year(self, policy, year):
        return policy.premium + 1200 * year

    @property
    def ended(self):
        return sum(bool(policy.ending) for policy in self.policies)

    @property
    def clean(self):
        rows = []
        for policy in (x for x in self.policies if not x.ending):
            row = {"policy_id": policy.id, "death_benefit": policy.face, "loan": policy.loan}
            if self.premiums in ("one", "mode"):
                row |= {"annual_premium": policy.premium, "premium_mode": policy.frequency}
            else:
                row |= {f"premium_{n}": x for n, x in enumerate(self._months(policy), 1)}
            for at, life in enumerate((x for x in policy.lives if not x.died), 1):
                row |= {f"sex_{at}": life.sex, f"date_of_birth_{at}": life.born}
                row |= {} if life.reports else {f"multiplier_{at}": life.rating}
                for number, (months, day) in enumerate(life.reports, 1):
                    row[f"insured_{at}_life_expectancy_months_{number}"] = months
                    row[f"insured_{at}_life_expectancy_date_{number}"] = day
            rows.append(row)
        return rows

    def written(self):
        pick = self.pick
        self.face_scale = pick(1, 1, 1000, 10**6)
        self.in_title = self.face_scale > 1 and pick(True, False)
        self.premium_scale = (
            self.face_scale if self.in_title else pick(1, min(1000, self.face_scale))
        )
        self.titles = pick(
            [], [["Project Heron"]], [["Policy schedule"], ["As of:", "15 June 2026"]]
        )
        note = [[f"All amounts {pick(*SCALES[self.face_scale])}"]] * self.in_title
        groups = [self._money(), self._lives(), *self._harmless(), self._status()]
        self.random.shuffle(groups)
        own_id = pick(("Policy", "ID"), ("Policy", "No."), ("", "Case ID"), ("Contract", "#"))
        columns = [Column(*own_id, lambda policy, life: policy.id)]
        columns += [column for group in groups for column in group]
        is_footnote = pick(False, False, True)
        top = self.titles + note * (not is_footnote)
        rows = [*top, *[[]] * pick(0, 1), *self._headings(columns), *self._body(columns)]
        rows += note * is_footnote
        if self.is_workbook:
            return as_workbook({"Policies": rows} | self._premium_sheet())
        text = io.StringIO()
        csv.writer(text, delimiter=pick(",", ",", "\t")).writerows(
            [x.strftime(self.dates) if isinstance(x, date) else x for x in row] for row in rows
        )
        return text.getvalue().encode()

    def _amount(self, words, scale, amount, is_summed=True):
        unit = "" if self.in_title else self.pick(*SCALES[scale])
        return Column(*words, lambda x, life: _figure(amount(x) / scale), unit, is_summed)

    def _money(self):
        pick, scale = self.pick, self.premium_scale
        face = pick(("Face", "Amount"), ("Death", "Benefit"), ("", "NDB"), ("Sum", "Assured"))
        columns = [self._amount(face, self.face_scale, lambda x: x.face)]
        if self.has_loans:
            columns.append(
                self._amount(
                    pick(("Policy", "Loan"), ("Loan", "Balance")), self.face_scale, lambda x: x.loan
                )
            )
        if self.premiums == "one":
            words = (pick(*PERIODS[self.period]), "Premium")
            columns.append(self._amount(words, scale, lambda x: x.premium / self.period))
        elif self.premiums == "mode":
            words = pick(("", "Premium"), ("Modal", "Premium"), ("Premium", "Amount"))
            columns.append(self._amount(words, scale, lambda x: x.premium / x.frequency, False))
            words = pick(("Premium", "Mode"), ("Payment", "Frequency"), ("", "Mode"))
            columns.append(Column(*words, lambda x, life: PERIODS[x.frequency][0]))
        elif "years" in self.premiums:
            label = (
                (lambda n: str(2026 + n))
                if self.premiums == "years"
                else (lambda n: f"Year {n + 1}")
            )
            is_turned = pick(True, False)
            for year in range(YEARS_LISTED):
                words = (label(year), "Premium") if is_turned else ("Premium", label(year))
                columns.append(self._amount(words, scale, lambda x, n=year: self._year(x, n)))
        return columns

    def _lives(self):
        words = {
            "sex": self.pick("Sex", "Gender"),
            "born": self.pick("DOB", "Date of Birth", "Birth Date"),
            "rating": self.pick("Mortality Rating", "Multiplier", "Rating"),
            "le": self.pick("LE", "Life Expectancy"),
            "date": self.pick("LE Date", "Report Date"),
            "died": self.pick("Date of Death", "DOD"),
            "in_years": self.pick(False, True),
            "rating_style": self.pick("{0:g}", "{1:g}", "{1:g}%"),
            "writers": self.pick(("AVS", "21st"), ("Fasano", "LSI"), ("Heron", "Osprey")),
        }
        if self.joint != "columns":
            return self._life_columns(words, lambda policy, life: life)
        columns = []
        for at, whose in enumerate(self.pick(("Insured 1", "Insured 2"), ("Primary", "Secondary"))):
            for column in self._life_columns(words, lambda x, _, at=at: (*x.lives, None)[at]):
                column.upper, column.lower = whose, f"{column.upper} {column.lower}".strip()
                column.is_group = True
                columns.append(column)
        return columns

    def _life_columns(self, words, life_of):
        def column(upper, lower, cell, **more):
            return Column(
                upper, lower, lambda *x: cell(life) if (life := life_of(*x)) else "", **more
            )

        columns = [
            column("", words["sex"], lambda x: x.sex),
            column("", words["born"], lambda x: x.born),
        ]
        if not self.reports:
            style = words["rating_style"]
            columns.append(
                column("", words["rating"], lambda x: style.format(x.rating, 100 * x.rating))
            )
        per, unit = (12, "(years)") if words["in_years"] else (1, self.pick("", "(months)"))
        for n in range(self.reports):
            writer = words["writers"][n] if self.reports > 1 else ""
            columns += [
                column(
                    writer,
                    words["le"],
                    lambda x, n=n: _figure(x.reports[n][0] / per),
                    unit=unit,
                    is_group=True,
                ),
                column(writer, words["date"], lambda x, n=n: x.reports[n][1], is_group=True),
            ]
        if self.endings == "death":
            columns.append(column("", words["died"], lambda x: x.died or ""))
        return columns

    def _status(self):
        live = self.pick("In force", "Active", "Inforce", "")
        column = Column(self.pick("Policy", ""), "Status", lambda x, life: x.ending or live)
        return [column] * (self.endings == "status")

    def _harmless(self):
        columns = [
            Column("", "Carrier", lambda x, life: "Acme Life"),
            Column("Issue", "Date", lambda x, life: date(2004, 5, 16)),
            Column("Issue", "Age", lambda x, life: 61),
            Column("Cash", "Value", lambda x, life: 5000),
        ]
        return [[x] for x in self.random.sample(columns, self.pick(0, 1, 3))]

    def _headings(self, columns):
        is_stacked, has_units_row = self.pick(False, True), self.pick(False, True)
        lower = [x.lower if is_stacked else f"{x.upper} {x.lower}".strip() for x in columns]
        upper = [
            "" if x.is_group and x.upper == before.upper else x.upper
            for before, x in zip([columns[0], *columns], columns, strict=False)
        ]
        units = [x.unit for x in columns]
        if not has_units_row:
            lower = [f"{x} {unit}".strip() for x, unit in zip(lower, units, strict=True)]
        return [upper] * is_stacked + [lower] + [units] * has_units_row

    def _body(self, columns):
        sections = {"": self.policies}
        if self.endings == "section":
            sections = {
                self.pick("", "Active policies", "In force"): [
                    x for x in self.policies if not x.ending
                ]
            }
            for policy in (x for x in self.policies if x.ending):
                sections.setdefault(f"{policy.ending} policies", []).append(policy)
        label, rows = self.pick(None, "Total", "Subtotal", "Portfolio total", ""), []
        for title, policies in sections.items():
            rows += [[title]] * bool(title)
            for policy in policies:
                lives = policy.lives if self.joint == "rows" else policy.lives[:1]
                rows += [[column.cell(policy, life) for column in columns] for life in lives]
            if label is not None:
                sums = [
                    _figure(sum(x.cell(policy, None) for policy in policies)) if x.is_summed else ""
                    for x in columns[1:]
                ]
                rows.append([label, *sums])
        return rows

    def _premium_sheet(self):
        if self.premiums not in ("long", "wide"):
            return {}
        days = [add_months(TODAY, month) for month in range(12 * YEARS_LISTED)]
        name = self.pick("Premiums", "Premium Schedule", "Schedule")
        if self.premiums == "wide":
            rows = [["Policy ID", *days], *([x.id, *self._months(x)] for x in self.policies)]
        else:
            rows = [
                ["Policy Number", self.pick("Due Date", "Date"), self.pick("Amount", "Premium")]
            ]
            rows += [
                [x.id, *y] for x in self.policies for y in zip(days, self._months(x), strict=True)
            ]
        return {name: rows}


def _figure(number):
    return round(number, 9) if number % 1 else int(number)
