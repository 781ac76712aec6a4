"""Spreadsheets and delimited text, from bytes to named columns."""
