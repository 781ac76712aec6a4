"""Figures beside others: '52.1 km (−3.20 km)'."""

import math

from spcp.compare.comparison import Compared, Unlike
from spcp.text import Joined, Number, Share, Text, Trip, msg

_UNLIKE = {
    Unlike.NO_SITES: msg("no sites"),
    Unlike.POPULATIONS: msg("other populations"),
    Unlike.SITES: msg("other sites"),
    Unlike.STRATA: msg("other strata"),
    Unlike.UNIT: msg("other unit"),
}


def compared_text(figure: Compared) -> Text:
    """With its change, or with the reason why there is none."""
    value: Text | str = "–"
    if figure.value is not None:
        value = honest_share(figure.value) if figure.unit == "%" else Trip(figure.value, figure.unit)
    if figure.value is not None and figure.change is not None and math.isfinite(figure.change):
        remark = change_text(figure.change, figure.unit, figure.value)
    elif figure.unlike:
        remark = _UNLIKE[figure.unlike]
    else:
        return Joined(value)
    return msg("{figure} ({remark})", figure=value, remark=remark)


def change_text(change: float, unit: str, beside: float = 0.0) -> Text:
    """With no more decimals than the figure that it stands `beside`, unless that would hide it."""
    if abs(change) < 1e-9:
        return msg("same")
    if math.isinf(change):
        return msg("cut off") if change > 0 else msg("now reached")
    size: Text
    if unit == "%":
        size = msg("{number} points", number=Number(max(abs(change) * 100, 0.1), 1))
    else:
        size = Trip(abs(change), unit, fixed_decimals=1 if beside >= 10 and 0.1 <= abs(change) < 10 else None)
    return msg("+{size}", size=size) if change > 0 else msg("−{size}", size=size)


def honest_share(share: float) -> Share:
    """Never 100% while someone is left out, nor 0% while someone is in."""
    return Share(share) if share in (0, 1) else Share(min(max(share, 0.001), 0.999), 1)
