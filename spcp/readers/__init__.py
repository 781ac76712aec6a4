"""Files in; a table of sites, the guesses made and a list of findings out."""

from spcp.readers.findings import Answer, Finding, Level
from spcp.readers.sites.choices import NONE, Choices
from spcp.readers.sites.read import read_sites
from spcp.readers.sites.reading import Reading
from spcp.readers.source import Source

__all__ = ["NONE", "Answer", "Choices", "Finding", "Level", "Reading", "Source", "read_sites"]
