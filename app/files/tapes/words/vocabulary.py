"""The words with which brokers and funds head their columns, once any unit is taken out.

Each pattern must match the whole of a normalised heading.
"""

import re

from app.files.grid.words import SEX_HEADING

EXPECTANCY_WORDS = r"(?:l ?e|life exp(?:ectanc(?:y|ies))?)"
_LE = EXPECTANCY_WORDS
_MULTIPLIER = (
    r"(?:mortality )?(?:multiplier|multiple|mult)|mortality(?: rating| factor| ratio)?|mm"
    r"|impairment(?: factor| rating)?"
)
_NUMBER = r"(?: id| no| nr| num| number| ref| reference)"
_PREMIUM = r"prem(?:iums?)?"
_DATE = r"(?:date|dt)"
_FACE = r"(?:face(?: amount| amt| value)?|(?:death )?benefit(?: amount)?|db)"
_BOUGHT = r"(?:entry|purchased?|acquisition|acquired|bought|funding|funded|closing)"
_LEFT = r"(?:exit|lapsed?|sale|sold|surrender(?:ed)?|disposal|disposition|terminat(?:ion|ed))"

USUAL = {
    "policy_id": rf"(?:policy|pol|case|contract){_NUMBER}?|id",
    "death_benefit": rf"(?:(?:net|current|policy|total) )?{_FACE}|ndb|sum (?:as|in)sured",
    "annual_premium": r"(?:(?:current|est|estimated|projected|optimi[sz]ed) )?"
    rf"{_PREMIUM}(?: amount| amt)?",
    "premium_mode": rf"(?:(?:{_PREMIUM} )?(?:payment|pay|billing|pmt) |{_PREMIUM} )"
    rf"(?:mode|frequency|freq|interval)|(?:mode|frequency) of (?:{_PREMIUM}|payments?)",
    "premium_growth": r"(?:prem(?:ium)? )?(?:growth|increase|escalation)(?: rate)?",
    "retained_benefit": r"retained(?: death)? benefit|rdb",
    "loan": r"(?:policy |outstanding )?loans?(?: balance| amount)?",
    "share_owned": "share owned",
    "maturity_age": r"maturity age|age at maturity",
    "maturity_date": rf"(?:(?:policy|contract) )?maturity {_DATE}|date of maturity",
    "pays_on": r"pays on",
    "status": r"(?:(?:current|policy|contract|coverage|in ?force) )*status(?: code)?"
    r"|(?:policy |is |still )?(?:in ?force|active|lapsed|matured|sold|surrendered)"
    r"(?: flag| indicator)?",
    "entry_date": rf"(?:policy )?{_BOUGHT} (?:{_DATE}|on)|date (?:of )?{_BOUGHT}",
    "exit_date": rf"(?:policy )?(?:{_LEFT} (?:or )?)+(?:{_DATE}|on)"
    rf"|date (?:of )?{_LEFT}(?: (?:or )?{_LEFT})*",
    "due_date": "due date",
    "insured_role": r"(?:insured |life )?(?:role|position|order|seq|sequence)|insured type",
    "insured_id": rf"(?:insured|life){_NUMBER}",
    "sex": SEX_HEADING.pattern,
    "smoker": r"(?:smoker|smoking|tobacco)(?: status| use| user| class)?",
    "date_of_birth": r"date of birth|birth ?date|birthday|d ?o ?b|born",
    "age": r"(?:current |attained )?age",
    "multiplier": _MULTIPLIER,
    "multiplier_low": rf"(?:{_MULTIPLIER}) low",
    "multiplier_high": rf"(?:{_MULTIPLIER}) high",
    "insured_status": r"(?:insured|life|living|vital|survival|mortality|death) status"
    r"|(?:is )?(?:alive|living|deceased|dead|died)(?: flag| indicator)?"
    r"|(?:alive|living) (?:or )?(?:deceased|dead)",
    "date_of_death": rf"{_DATE} (?:of )?(?:death|died|deceased|passing)|d ?o ?d"
    rf"|(?:death|deceased|died) (?:{_DATE}|on)|died",
    "life_expectancy_months": rf"(?:mean |median )?{_LE}(?: mean| median)?",
    "life_expectancy_date": rf"(?:{_LE}(?: report| cert| certificate)?|report|underwriting|uw) "
    rf"(?:date|as of(?: date)?)|date of {_LE}",
    "life_expectancy_statistic": rf"{_LE} (?:statistic|type)",
    "life_expectancy_weight": rf"(?:{_LE}|report) weight",
    "life_expectancy_provider": rf"(?:{_LE} |report |medical )?(?:provider|underwriter)"
    rf"(?: name)?|{_LE} (?:source|company|firm|vendor|by)",
}
"""Two columns with the same usual meaning are asked about."""

_PLANNED = (
    r"(?:(?:current|est|estimated|projected|optimi[sz]ed|planned|scheduled|level|billed|gross"
    r"|required|ongoing|expected|policy|minimum|min|average|avg|regular) )*"
)
LOOSE = {
    "policy_id": rf"(?:file|asset|deal|certificate|cert|internal|unique){_NUMBER}|ref(?:erence)?"
    r"|(?:policy|case|contract) (?:code|identifier|key)|(?:no|nomor) polis",
    "death_benefit": rf"(?:(?:gross|net|current|policy|total) )*{_FACE}"
    r"(?: amount| amt| value| net)?"
    r"|(?:total )?cover(?:age)?(?: amount)?|(?:specified|insured|insurance) amount|policy size"
    r"|amount (?:insured|of insurance|of cover(?:age)?)"
    r"|uang pertanggungan|versicherungssumme",
    "annual_premium": rf"{_PLANNED}{_PREMIUM}"
    r"(?: amount| amt| payment| due| instal+ment| outlay| level| to (?:age )?1\d\d)*"
    r"|instal+ment(?: amount| premium)?|premi",
    "premium_mode": rf"mode|frequency|freq|billing|payable|(?:{_PREMIUM} )?(?:payments|paid)"
    rf"|{_PREMIUM} (?:basis|period|payable)|(?:\w+ )?cycle|per"
    rf"|(?:(?:no|number) )?(?:of )?(?:payments|instal+ments|premiums)"
    r"|between (?:payments|instal+ments|premiums)",
    "premium_growth": rf"{_PREMIUM} (?:escalator|inflation|indexation|step up)|escalator"
    rf"|(?:growth|increase|rise) (?:in|of) {_PREMIUM}",
    "retained_benefit": r"retained (?:db|face(?: amount)?|amount|death benefit amount)",
    "loan": r"(?:(?:current|total|policy|outstanding) )*(?:loans?|debt|indebtedness)"
    r"(?: bal| balance| amt| amount| outstanding| principal)*"
    r"(?: (?:plus|and|with|incl\w*) (?:accrued )?interest)?",
    "maturity_age": r"(?:policy )?maturity(?: age)?|matures at(?: age)?",
    "maturity_date": r"(?:policy )?maturity|matures(?: on)?",
    "status": r"(?:(?:current|currently|still|policy|pol) )?"
    r"(?:state?|standing|disposition|outcome|event|held|owned)"
    r"|(?:termination|exit|disposal) (?:reason|type)|reason for (?:termination|exit|disposal)",
    "exit_date": "lapsed|sold|surrendered|terminated|disposed|exited",
    "date_of_death": "deceased|death|matured(?: on| date)?|date matured"
    rf"|(?:death )?claim (?:(?:paid|filed) )?{_DATE}|date (?:of )?claim(?: paid| filed)?",
    "insured_role": r"insured|life|primary secondary",
    "sex": "male (?:or )?female|female (?:or )?male|jenis kelamin",
    "smoker": r"nicotine(?: use)?|smoker non ?smoker|smoke|smokes",
    "date_of_birth": r"birth(?: dt)?|dt of birth|date born|tanggal lahir|geburtsdatum",
    "age": r"(?:exact|actual|present) age|age (?:now|today|exact|anb|alb)|anb|alb|usia"
    r"|age (?:nearest|last)(?: birthday)?|age (?:at|on) valuation(?: date)?",
    "multiplier": r"(?:(?:uw|underwriting|underwriter(?: s)?|medical|mort|health|implied) )?"
    r"(?:rating|multiplier)"
    r"|mort(?: mult| multiplier| factor)?|(?:mortality|rating|impairment) (?:multiplier|mm)"
    r"|(?:mortality(?: rating)?|rating) of (?:standard|table|vbt)|relative mortality"
    r"|(?:vbt|table) (?:multiple|multiplier)|of (?:standard|table|vbt)(?: mortality)?",
    "life_expectancy_months": rf"(?:(?:remaining|current|aged|blended|average|avg|weighted|final"
    rf"|of|pricing|reported|estimated|underwritten|mean|median) )*{_LE}"
    r"(?: remaining| left| estimate| used| blended| average| avg| report| value"
    r"| at underwriting| at report| per report)?",
    "life_expectancy_date": rf"(?:{_LE}|report|cert|certificate|underwriting|uw|underwritten"
    r"|assessment|evaluation|estimate)"
    rf"(?: (?:report|cert|certificate|issue|effective|completion|completed|underwriting))? "
    rf"(?:{_DATE}|dated|on|issued|completed)"
    rf"|date (?:of )?(?:{_LE} )?(?:report|certificate|underwriting|underwritten)",
    "date": rf"{_DATE}|dated|underwritten|as (?:of|at)(?: date)?|issued|completed|report",
}
"""A loose heading counts only if its cells fit, and gives way to a usual one.

"date" is a report's date if it stands beside a report, and otherwise means nothing.
"""

SHORT_FORMS = {
    short: word
    for word, shorts in {
        "insured": "insd insrd",
        "number": "nbr numb",
        "effective": "eff",
        "policy": "plcy pol",
        "benefit": "ben bnft bene",
        "death": "dth",
        "birth": "brth",
        "date": "dt dte",
        "premium": "prm prems",
        "expectancy": "expect expcy",
        "mortality": "mort",
        "report": "rpt",
        "gender": "gndr",
        "amount": "amnt",
        "value": "val",
        "coverage": "cov cvg",
        "outstanding": "os",
    }.items()
    for short in shorts.split()
}
IDLE = re.compile(
    r"\b(?:the|current(?:ly)?|curr?|latest|most recent|updated|exact|actual|approx(?:imate)?"
    r"|calc(?:ulated)?|medical(?= u)"
    r"|client(?= (?:s )?(?:sex|gender|dob|age|birth|date of))(?: s)?)\b"
)
"""Words that change the meaning of no heading."""

UNDERWRITER = re.compile(
    r"\b(?:(?:per|by|from) )?(avs|(?:itm )?(?:21st|21 st|twenty ?first)|itm"
    r"|fasano|lsi|emsi|isc|lapetus|predictive"
    r"|polaris|longevity(?= services))"
    r"(?: (?:services|underwriting|associates|resources|solutions))?\b"
)
QUALIFIER = re.compile(
    r"\b(?:issued?|original|orig|initial|prior|previous|old|past|historic(?:al)?|history|paid"
    r"|cumulative|to date|cash(?! ?flow| need| call| require)|surrender|purchased?"
    r"|acquisition|at|expected death|ytd|target)\b"
)
"""A word that makes a heading mean something else, as "Issue" does above "Age"."""
OTHER_FIGURES = re.compile(r"\b(?:values?|csv|benefits?|face|ndb|db|surviv\w+|loans?|q ?x)\b")
"""What else than premiums a tape may list by month or year."""
