"""Picking strata from a searchable list that shows how many sites each would hold."""

from functools import partial

import streamlit as st

from spcp.model import ALL_SITES
from spcp.model.errors import counted
from spcp.readers import Reading
from spcp.readers.findings import shortened
from spcp.readers.sites.options import Basis, Option, threshold
from spcp.readers.tables.table import distinct
from spcp.ui.text import plain, table
from spcp.ui.upload.state import Upload
from spcp.ui.upload.widgets import bound

_SHOW_EVERY_PICK = (
    "<style>.st-key-upload-strata [data-testid=stMultiSelect] div { max-height: none; }</style>"
)


def strata_choices(upload: Upload, reading: Reading) -> None:
    options = {option.key: option for option in reading.options if option.key != ALL_SITES}
    labels = dict(zip(options, distinct([_label(option) for option in options.values()]), strict=True))
    picked = [key for key in upload.shown("strata") if key in options]
    everyone = [ALL_SITES] if ALL_SITES in upload.shown("strata") else []
    st.html(_SHOW_EVERY_PICK)
    st.multiselect(
        "Groups of sites that the plan must each serve well",
        options,
        format_func=labels.__getitem__,
        placeholder="Search the file's columns and answers",
        filter_mode="contains",
        select_all=20,
        **bound("strata", picked, lambda keys: upload.choose(strata=(*keys, *everyone))),
    )
    st.checkbox(
        "Add a stratum of all sites",
        help="So that no site is far from a center, whatever its needs.",
        **bound("all", bool(everyone), lambda on: upload.choose(strata=(*picked, *[ALL_SITES] * on))),
    )
    if not picked and not everyone:
        st.caption("With no stratum, all sites are served alike.")
    elif reading.weights:
        table([{"Stratum": name, "Weight": f"{weight:g}"} for name, weight in reading.weights.items()])
    _thresholds(upload, [options[key] for key in picked if options[key].basis is Basis.COUNT])
    _pool(upload, reading)


def _label(option: Option) -> str:
    """The answer comes first, because a survey's question is often wider than the list."""
    sites = counted(option.count, "site")
    if option.basis is Basis.CATEGORY:
        return f"{shortened(option.name, 40)} ({sites}) · {option.group}"
    if option.basis is Basis.YES_NO and option.key != option.columns[0].name:
        return f"No ({sites}) · {option.columns[0].name}"
    if len(option.name) > 30:
        return f"{'Yes' if option.basis is Basis.YES_NO else 'Any'} ({sites}) · {option.name}"
    return f"{option.name} ({sites})"


def _thresholds(upload: Upload, counts: list[Option]) -> None:
    def change(name: str, least: float | None) -> None:
        thresholds = {**upload.choices.at_least, name: least}
        upload.choose(at_least={key: value for key, value in thresholds.items() if value is not None})

    with st.container(horizontal=True):
        for option in counts:
            least = threshold(option.columns[0], upload.choices)
            st.number_input(
                f"{plain(shortened(option.name, 40))}: at least",
                min_value=0.0,
                value=None,
                step=1.0,
                format="%g",
                placeholder="above 0",
                width=140,
                **bound(f"least-{option.key}", least, partial(change, option.key)),
            )


def _pool(upload: Upload, reading: Reading) -> None:
    categories = {each.name for option in reading.options if option.group for each in option.columns}
    if len(columns := [name for name in reading.table.names if name in categories]) < 2:
        return
    with st.expander("Pool several columns, such as first, second and third need"):
        st.multiselect(
            "A site is in a stratum if any of these columns names it",
            columns,
            filter_mode="contains",
            select_all=20,
            **bound(
                "pool", list(upload.choices.pool), lambda names: upload.choose(pool=tuple(names), strata=None)
            ),
        )
