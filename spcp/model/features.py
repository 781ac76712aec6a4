"""What a problem may ask for beyond the stratified p-center. A method says which of these it handles."""

from enum import StrEnum

from spcp.text import Message, msg


class Feature(StrEnum):
    CHANCES = "chances"
    DISASTERS = "disasters"

    @property
    def label(self) -> Message:
        return _LABELS[self]


_LABELS = {
    Feature.CHANCES: msg("a chance for each site"),
    Feature.DISASTERS: msg("a list of disasters"),
}
