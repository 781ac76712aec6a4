"""Rendering a scene's text. It may have 20,000 tips, which `render` alone would take seconds over."""

from collections.abc import Hashable

from spcp.text import Joined, Language, Message, Trip, render
from spcp.text.message import FIELD


class Renderer:
    """Gives what `render` gives, but translates each template and formats each figure only once."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._templates: dict[str, list[str]] = {}
        self._figures: dict[Hashable, str] = {}

    def __call__(self, text: object) -> str:
        if type(text) is str:
            return text
        if type(text) is Message and text.plural is None:
            pieces = self._pieces(text).copy()
            pieces[1::2] = [self(text.values[name]) for name in pieces[1::2]]
            return "".join(pieces)
        if type(text) is Joined:
            return text.separator.join(map(self, text.parts))
        key = _appearance(text)
        if key not in self._figures:
            self._figures[key] = render(text, self._language)
        return self._figures[key]

    def _pieces(self, message: Message) -> list[str]:
        """The translated template: its words and the names of its fields, in turn."""
        if message.template not in self._templates:
            blank = message.filled(**{name: f"{{{name}}}" for name in message.values})
            self._templates[message.template] = FIELD.split(render(blank, self._language))
        return self._templates[message.template]


def _appearance(value: object) -> Hashable:
    """Equal for values that are shown alike. Trips all differ, but few do once they are rounded."""
    if isinstance(value, Trip):
        return type(value), f"{value.value:.{value.decimals}f}", value.unit, value.signed
    return repr(value)
