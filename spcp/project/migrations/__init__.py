"""Bringing a stored project up to today's format, one version at a time.

A migration works on plain JSON and names no class of spcp, so that it keeps working whatever becomes
of them. A new field needs none if its default means what the older file meant.
"""

from collections.abc import Callable

from spcp.project.migrations import to_version_2
from spcp.project.migrations.document import Document

# By the version that each one starts from.
MIGRATIONS: dict[int, Callable[[Document], None]] = {1: to_version_2.migrate}
FORMAT_VERSION = max(MIGRATIONS) + 1


def migrate(document: Document, version: int) -> None:
    for step in range(version, FORMAT_VERSION):
        MIGRATIONS[step](document)
