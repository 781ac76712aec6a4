"""How road files name and write a road's state. The lists are model-made; docs/roads.md gives the sources.

Patterns match the whole of a name or value as `words.folded` gives it: '4WD_only' is '4 wd only'.
"""

import re

from spcp.readers.words import folded
from spcp.travel.roads.states import State

# What a value can mean besides a state.
OPEN = None
Meanings = dict[str, State | None]

_NOT_GIVEN = "unknown|unspecified|undefined|not (specified|known|assessed)|no data|inconnu|desconocido|other"
_STATUS: Meanings = {
    "closed?|road closed|blocked|cut( off)?|(im|un|not |non )passable|(in|not )accessible|no access|flooded"
    "|submerged|landslide|mined|not (operational|functional|usable)|non (operational|functional)|unusable"
    "|fermee?|coupee?|bloquee?|inondee?"
    "|(im|non )praticable|cerrad[oa]|cortad[oa]|bloquead[oa]|fechad[oa]|intransita[bv](le|el)"
    "|مغلقه?": State.CLOSED,
    "(bridge )?(collapsed|destroyed|washed (out|away))|detruite?|effondree?|destruid[oa]|colapsad[oa]"
    "|مدمره?": State.DESTROYED,
    "abandoned|disused|planned|proposed|(under )?construction|en projet|projetee?|en construction"
    "|planificad[oa]|proyectad[oa]|en construccion|planejad[oa]|em (construcao|implantacao)": State.UNBUILT,
    "non motori[sz]ed|motor ?(bike|cycle)s?( only)?|(foot|pedestrians?) only|very horrible": State.IMPASSABLE,
    "restricted|limited|dama?n?ged|partially (open|passable|damaged|blocked)|difficult|restreinte?"
    "|(passable|open) with (restrictions?|difficult(y|ies))|endommagee?|difficile|restringid[oa]"
    "|danad[oa]|danificad[oa]": State.RESTRICTED,
    "seasonal|dry (season|weather)( only)?|fair weather|saisonniere?|saison seche": State.SEASONAL,
    "poor|bad|rough( .*)?|mauvaise?|degradee?|mal[oa]|mau|ruim": State.ROUGH,
    "very (poor|bad)|horrible|4 (wd|x 4)( .*)?|tres mauvaise?|muy mal[oa]|pessim[oa]": State.VERY_ROUGH,
    "mud(dy)?": State.SOFT,
    "open(ed)?|passable|accessible|operational|functional|usable|active|existing|built|completed?|normal|ok"
    "|in (use|service)|clear|intact|undamaged|no (visible )?damage|excellent|(very )?good|fair|intermediate"
    "|smooth( .*)?|all (weather|season|year|vehicles)|((light|heavy) )?trucks?( .*)?|ouverte?|praticable"
    "|bon(ne)?|moyen(ne)?|abiert[oa]|abert[oa]|transita[bv](le|el)|buen[oa]|bom|boa|regular|مفتوحه?"
    f"|average|{_NOT_GIVEN}": OPEN,
}
_SURFACE: Meanings = {
    "unpaved|unsealed|compacted|(fine )?gravel|pebblestone|(unhewn )?cobblestone|rocks?|stones?|laterite"
    "|murram|grade 2|non revetue?|grava|afirmado|ripio": State.GRAVEL,
    "ground|dirt( sand)?|earth(en)?|soil|clay|grass|grade [34]|terre|tierra|terra|leito natural": State.EARTH,
    "mud|sand|grade 5|sable|arena|areia": State.SOFT,
    "paved|sealed|asphalt[eo]?|tarmac|bitum(en|e|inous)|chipseal|concrete( lanes| plates)?|cement|sett"
    f"|paving stones|bricks?|metal|steel|wood|grade 1|revetue?|pavimentad[oa]|asfalto|{_NOT_GIVEN}": OPEN,
}
_SEASON: Meanings = {"(wet|rainy) season": State.WET_ONLY}
# UNSDI-T's codes, as the README of gROADS lists them, and two of the Logistics Cluster's LogIE.
_PRACTICABILITY = {
    "1": "non motorized",
    "2": "motorbike",
    "3": "4wd",
    "4": "truck",
    "5": "truck",
    "6": "truck",
}
_CODES = {
    "curntprac": _PRACTICABILITY,
    "gdwthrprac": _PRACTICABILITY,
    "bdwthrprac": _PRACTICABILITY,
    "opstatus": {"1": "open", "2": "restricted", "3": "closed", "4": "abandoned"},
    "srftpe": {"1": "paved", "2": "gravel", "3": "dirt", "4": "steel", "5": "wood", "6": "grass"},
    "srfcond": {"1": "rough", "2": "smooth", "4": "mud"},
    "isseasonal": {"1": "yes", "2": "no"},
    "isundrcstr": {"1": "yes", "2": "no"},
    "currstatusphysical": {"3": "passable with restrictions", "4": "not passable"},
}

# Columns that answer a question: the state that a yes gives, and the state that a no gives.
_QUESTIONS: dict[str, tuple[State | None, State | None]] = {
    "(is ?|road )?(closed|blocked|impassable|flooded|mined|fermee?|cerrad[oa])": (State.CLOSED, OPEN),
    "(is ?)?(destroyed|collapsed)( bridge| highway)?": (State.DESTROYED, OPEN),
    "disused|abandoned": (State.UNBUILT, OPEN),
    "(is ?)?(damaged?|dmg)": (State.RESTRICTED, OPEN),
    "(is ?)?(open|passable|accessible|usable|praticable|transitable)": (OPEN, State.CLOSED),
    "(is ?)?seasonal(ity)?|dry weather only|dry weathe": (State.SEASONAL, OPEN),
    "all ?(weather|season)": (OPEN, State.SEASONAL),
    "flood ?prone?": (State.FLOOD_PRONE, OPEN),
    "4 wd only": (State.VERY_ROUGH, OPEN),
    "(winter|ice) ?road|flood|washout|landslide|is ?undr ?cstr": (State.UNKNOWN, OPEN),
}
# A shapefile cuts its names to ten letters: 'ROAD_SURFA', 'REVESTIMEN', 'ROAD_CONDI', 'BRIDGE_STA'.
_SURFACE_NAME = re.compile(
    r"(road ?|rd ?)?(surf(a|ac|ace)?|srf|pavement) ?(t|ty|type|typ|tpe|tp)?|tracktype|revetement|superficie"
    r"|revestim(en|ento|ie|iento)|pavimento"
)
_STATUS_NAME = re.compile(
    r"stat(us|ut)|\bstatu?\b|^bridge sta$|condition\b|(\b|road|rd|srf|surf)cond(i|it|iti|itio)?\b|condicion"
    r"|condicao|\betat\b|smoothness|passab|prac?tica[bv]"
    r"|prac\b|transita|accessib|damage|closure|\bseasons?\b|الحاله|حاله"
    r"|(road|vehicle|car|truck|physical) access\b|access (type|constraint)"
)
# These are as often a province as a condition, so they count only if a value is understood.
_PERHAPS_STATUS_NAME = re.compile(r"\b(state|estado|situation|situacion|situacao)\b")
_ABOUT_SOMETHING_ELSE = re.compile(
    r"\b(date|time|year|source|id|name|event|remarks?|notes?|parking|legal|admin|owner\w*|review\w*|lead\w*)\b"
)
_WET_NAME = re.compile(r"\b(wet|rain\w*|pluies?|lluvias?)\b|\bbd ?wthr")
ALARMING = re.compile(
    r"\b(impassable|not passable|impraticable|intransitable|collapsed|destroyed|washed (out|away)|blocked"
    r"|road closed|flooded|(in|not )accessible|bridge (is )?(down|out|broken)|broken bridge|inond[ée]e?"
    r"|(route|pont) (coup|ferm|cass|effondr)[ée]e?|pont d[ée]truit|intransit[aá]vel|colapsad[oa])\b|^closed$",
    re.IGNORECASE | re.MULTILINE,
)
CLOSING = frozenset({State.CLOSED, State.DESTROYED, State.UNBUILT, State.IMPASSABLE})
_YES = re.compile("yes|y|true|t|1( 0)?|oui|si|sim")
_NO = re.compile("no|n|false|f|0( 0)?|non|nao")


def is_surface(name: str) -> bool:
    return bool(_SURFACE_NAME.fullmatch(folded(name)))


def is_status(name: str) -> bool:
    words = folded(name)
    return bool(_question(name) or (_STATUS_NAME.search(words) and not _ABOUT_SOMETHING_ELSE.search(words)))


def is_perhaps_status(name: str) -> bool:
    return bool(_PERHAPS_STATUS_NAME.search(folded(name)))


def meaning(name: str, value: str) -> State | None:
    """The state that one value of the column `name` gives; `OPEN` for none, or `State.UNKNOWN`."""
    words = folded(value)
    if codes := _CODES.get(folded(name).replace(" ", "")):
        code = value.removesuffix(".0")
        words = "unspecified" if code == "0" else folded(codes.get(code, value))
    if question := _question(name):
        if _YES.fullmatch(words) or _NO.fullmatch(words):
            return question[bool(_NO.fullmatch(words))]
        if question[0] is State.SEASONAL and (state := _looked_up(_SEASON, words)) is not State.UNKNOWN:
            return state
    state = _looked_up(_SURFACE if is_surface(name) else _STATUS, words)
    if state is State.UNKNOWN and (status := _looked_up(_STATUS, words)) in CLOSING:
        state = status
    if _WET_NAME.search(folded(name)) and state is not OPEN:
        # No rule slows a road in one season only, so that is left to the planner.
        return State.SEASONAL if state in (State.CLOSED, State.IMPASSABLE, State.SEASONAL) else State.UNKNOWN
    # For OpenStreetMap's smoothness, this word speaks of wheels only.
    return State.IMPASSABLE if state is State.CLOSED and folded(name) == "smoothness" else state


def _question(name: str) -> tuple[State | None, State | None] | None:
    return next((states for names, states in _QUESTIONS.items() if re.fullmatch(names, folded(name))), None)


def _looked_up(meanings: Meanings, words: str) -> State | None:
    return next((state for pattern, state in meanings.items() if re.fullmatch(pattern, words)), State.UNKNOWN)
