"""Picking strata from a searchable list that shows how many sites each would hold."""

from functools import partial

import streamlit as st

from spcp.model import ALL_SITES
from spcp.readers import Reading
from spcp.readers.findings import shortened
from spcp.readers.sites.options import Basis, Option, threshold
from spcp.readers.tables.table import distinct
from spcp.report import Column, Table
from spcp.report.parts import Cell
from spcp.text import Message, msg, plural
from spcp.ui.report import show_table
from spcp.ui.text import plain, words
from spcp.ui.upload.evidence import head_count_choices
from spcp.ui.upload.state import Upload
from spcp.ui.upload.widgets import bound

_SHOW_EVERY_PICK = (
    "<style>.st-key-upload-strata [data-testid=stMultiSelect] div { max-height: none; }</style>"
)


def strata_choices(upload: Upload, reading: Reading) -> None:
    options = {option.key: option for option in reading.options if option.key != ALL_SITES}
    labels = dict(zip(options, distinct([words(_label(option)) for option in options.values()]), strict=True))
    picked = [key for key in upload.shown("strata") if key in options]
    everyone = [ALL_SITES] if ALL_SITES in upload.shown("strata") else []
    st.html(_SHOW_EVERY_PICK)
    st.multiselect(
        plain(msg("Groups of sites that the plan must each serve well")),
        options,
        format_func=labels.__getitem__,
        placeholder=words(msg("Search the file's columns and answers")),
        filter_mode="contains",
        select_all=20,
        **bound("strata", picked, lambda keys: upload.choose(strata=(*keys, *everyone))),
    )
    st.checkbox(
        plain(msg("Add a stratum of all sites")),
        help=plain(msg("So that no site is far from a center, whatever its needs.")),
        **bound("all", bool(everyone), lambda on: upload.choose(strata=(*picked, *[ALL_SITES] * on))),
    )
    if not picked and not everyone:
        st.caption(plain(msg("With no stratum, all sites are served alike.")))
    elif reading.weights:
        columns = Column("stratum", msg("Stratum"), is_figure=False), Column("weight", msg("Weight"))
        rows: list[dict[str, Cell]] = [
            {"stratum": name, "weight": weight} for name, weight in reading.weights.items()
        ]
        show_table(Table.of(columns, rows))
    _thresholds(upload, [options[key] for key in picked if options[key].basis is Basis.COUNT])
    head_count_choices(upload, reading)
    _pool(upload, reading)


def _label(option: Option) -> Message:
    """The answer comes first, because a survey's question is often wider than the list."""
    sites = plural("{count} site", "{count} sites", option.count)
    if option.basis is Basis.CATEGORY:
        return msg(
            "{answer} ({sites}) · {column}",
            answer=shortened(option.name, 40),
            sites=sites,
            column=option.group,
        )
    column = option.columns[0].name
    if not option.is_whole_column:
        return msg("No ({sites}) · {column}", sites=sites, column=column)
    if len(column) <= 30:
        return msg("{column} ({sites})", sites=sites, column=column)
    if option.basis is Basis.YES_NO:
        return msg("Yes ({sites}) · {column}", sites=sites, column=column)
    return msg("Any ({sites}) · {column}", sites=sites, column=column)


def _thresholds(upload: Upload, counts: list[Option]) -> None:
    def change(name: str, least: float | None) -> None:
        thresholds = {**upload.choices.at_least, name: least}
        upload.choose(at_least={key: value for key, value in thresholds.items() if value is not None})

    with st.container(horizontal=True):
        for option in counts:
            least = threshold(option.columns[0], upload.choices)
            st.number_input(
                plain(msg("{column}: at least", column=shortened(option.name, 40))),
                min_value=0.0,
                value=None,
                step=1.0,
                format="%g",
                placeholder=words(msg("above 0")),
                width=140,
                **bound(f"least-{option.key}", least, partial(change, option.key)),
            )


def _pool(upload: Upload, reading: Reading) -> None:
    categories = {each.name for option in reading.options if option.group for each in option.columns}
    if len(columns := [name for name in reading.table.names if name in categories]) < 2:
        return
    with st.expander(plain(msg("Pool several columns, such as first, second and third need"))):
        st.multiselect(
            plain(msg("A site is in a stratum if any of these columns names it")),
            columns,
            filter_mode="contains",
            select_all=20,
            **bound(
                "pool", list(upload.choices.pool), lambda names: upload.choose(pool=tuple(names), strata=None)
            ),
        )
