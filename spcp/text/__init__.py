"""Text as data: whole sentences with typed values, which become a string only where they are shown."""

from spcp.text.language import ENGLISH, Language
from spcp.text.message import English, Message, Shown, Text, msg, plural, render
from spcp.text.note import Note
from spcp.text.values import Chance, Day, Exact, Gap, Joined, Names, Number, Score, Share, Trip

__all__ = [
    "ENGLISH",
    "Chance",
    "Day",
    "English",
    "Exact",
    "Gap",
    "Joined",
    "Language",
    "Message",
    "Names",
    "Note",
    "Number",
    "Score",
    "Share",
    "Shown",
    "Text",
    "Trip",
    "msg",
    "plural",
    "render",
]
