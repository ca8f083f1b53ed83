"""Whether free text, such as a remark, may speak of a death or of the end of a policy.

Any word for an end counts, unless it stands in a phrase that describes the contract or its future.
"""

import re

_ENDS = re.compile(
    r"(?im)†|\b(?:deaths?|deceased|died|dead|dec'?d|dcsd|dod|rip|obit(?:uary)?|funeral|ssdi"
    r"|pass(?:ed|ing)|mortality (?:event|flag)|d(?=\. ?\d)"
    r"|matured|maturity|claim(?:s|ed)?|proceeds|payout|paid (?:out|by (?:carrier|insurer))"
    r"|(?:carrier|insurer) (?:has )?paid|received from (?:the )?(?:carrier|insurer)(?= \d)"
    r"|collected|receivable|(?:db|benefit) (?:received|paid|payable)|reali[sz]ed"
    r"|lapsed?|surrender(?:ed)?|cashed (?:in|out)|let go|sold|sale (?:closed|completed)|disposed"
    r"|terminat(?:ed|ion)|rescinded|expired|cancell?ed|inactive|exited|ended|voided|forfeited"
    r"|written off|policy (?:dropped|abandoned|closed)|removed from|out of force"
    r"|(?:not|no longer) (?:in.?force|active|held|owned|alive|living))\b"
)
_TERMS = re.compile(
    r"(?i)\b(?:"
    # Benefits, values and options.
    r"death.?ben\w*(?! (?:received|paid|payable|collected))"
    r"|(?:death|maturity|surrender|lapse)\W(?:age|val|charge|fee|ext|rider|option|prot|guar"
    r"|risk|rate|prob)\w*|maturity (?:at|of|is|date|benefit)|lapse notice|sold by"
    r"|surrender (?:amount|amt)|^surrender$"
    r"|claims?\W(?:phone|address|contact|dep\w+|paying)|payout (?:ratio|option)"
    r"|seller(?:\Ws)? proceeds|proceeds to seller"
    r"|(?:first|second|last|1st|2nd|accidental|extended|cash|no|non|(?<!age )at|on|until|upon"
    r"|(?<!allowed )to)\W(?:death|maturity|surrender|lapse|claims?)(?! (?:occurred|on|in|\d+)\b)"
    # What has yet to happen.
    r"|(?:expected|projected|estimated|est|will|would|could|avoid|prevent|risk of)"
    r"(?: (?!died|deceased|pay (?:the )?claim)\w+){1,2}"
    # Other things than policies that end or pass.
    r"|(?:contest\w*|suicide|hipaa|rider|charges?|guarantee)(?: period)?(?: has)?"
    r" (?:expired|ended|passed)"
    r"|passed (?:the )?(?:contest\w*|review|audit|checks?|qc|due diligence)"
    r"|(?:records?|documents?|docs|premiums?) (?:collected|receivable)"
    r")\b"
)
_LEFT = re.compile(
    r"(?im)^(?:policy |position )?(?:closed|transferred|removed|excluded|withdrawn|liquidated"
    r"|divested|redeemed|repurchased|abandoned|dropped|archived|void|assigned(?= to))"
    r"(?: out| (?:to|by) (?:an? |the )?(?:buyer|purchaser|seller|(?:third|3rd).party|new owner"
    r"|(?:an)?other \w+)\b.*)?\.?$"
)


def may_have_left(text: str) -> bool:
    """Whether a line is only a word such as "Closed", which may also be said of other things."""
    return _LEFT.search(text) is not None


def may_mention_an_end(text: str) -> bool:
    """A quicker test for many texts at once, each on a line."""
    return _ENDS.search(text) is not None


def mentions_an_end(text: str) -> bool:
    return may_mention_an_end(text) and may_mention_an_end(_TERMS.sub(" ", text))
