"""The questions: what each needs from the planner, and when its answer is out of date."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from spcp.compare.classic import against_classic
from spcp.compare.counts import sweep_counts, usual_counts
from spcp.compare.losses import close_each
from spcp.compare.own import against_best
from spcp.compare.targets import fewest_within
from spcp.compare.weights import vary_weight
from spcp.project.inputs import Change
from spcp.text import Joined, Names, Text, msg
from spcp.ui import tasks
from spcp.ui.compare import answers
from spcp.ui.compare.asking import Asked, Subject, ask, choose_subject, last_asked, remember
from spcp.ui.compare.charts import curve_chart, weight_chart
from spcp.ui.compare.own_plan import OWN_TASK, own_plan
from spcp.ui.session import workspace
from spcp.ui.text import markdown, option_words, plain, words

_Work = partial[Any]
_TARGETS_IN_VIEW = 4
_P, _WEIGHTS, _CENTERS = "p", "weights", "centers"
_FIND_OUT, _HOW_MANY_CENTERS = msg("Find out"), msg("How many centers do we need?")


@dataclass(frozen=True)
class _Question:
    """A change in what it `ignores` leaves the answer standing.

    `form` draws the question's own `setting`, if it has one, and gives it to the work after the inputs.
    """

    title: Text
    task: str
    lead: Text
    form: Callable[[Subject], _Work]
    show: Callable[[Asked], None]
    ignores: tuple[str, ...] = (_CENTERS,)
    setting: Text | None = None
    button: Text = _FIND_OUT


def _counts_form(subject: Subject) -> _Work:
    usual = usual_counts(subject.inputs)
    left, right = st.columns(2)
    first = left.number_input(
        plain(msg("From")), 1, value=usual[0], key=_key("from"), persist_state="session"
    )
    last = right.number_input(plain(msg("To")), 1, value=usual[-1], key=_key("to"), persist_state="session")
    return partial(sweep_counts, subject.inputs, range(min(first, last), max(first, last) + 1))


def _targets_form(subject: Subject) -> _Work:
    strata, unit = subject.inputs.stratum_weights, subject.inputs.travel.unit
    heading = msg("Longest trip allowed, in {unit}", unit=unit)
    st.markdown(f":small[{plain(heading)}]")
    targets = {}
    with st.container(
        height=230 if len(strata) > _TARGETS_IN_VIEW else "content", border=False, gap="xsmall"
    ):
        for name in strata:
            label, box = st.columns(2, vertical_alignment="center")
            label.markdown(plain(name))
            target = box.number_input(
                plain(msg("Target for {stratum}", stratum=name)),
                0.0,
                value=None,
                step=1.0,
                format="%g",
                placeholder=words(msg("any")),
                key=_key("target", name, unit),
                label_visibility="collapsed",
                persist_state="session",
            )
            if target is not None:
                targets[name] = target
    return partial(fewest_within, subject.inputs, targets)


def _weight_form(subject: Subject) -> _Work:
    stratum = st.selectbox(
        plain(msg("Stratum")), subject.inputs.stratum_weights, key=_key("stratum"), persist_state="session"
    )
    return partial(vary_weight, subject.inputs, stratum)


def _own_form(subject: Subject) -> _Work:
    return partial(against_best, subject.inputs, subject.plan.centers if subject.plan else None, subject.plan)


_HOW_MANY = {
    "counts": _Question(
        msg("Try a range"),
        "question-counts",
        msg("Solves for each number of new centers, and shows how each stratum's worst trip falls."),
        _counts_form,
        partial(answers.charted, curve_chart),
        (_P, _CENTERS),
        msg("the range"),
    ),
    "fewest": _Question(
        msg("Meet a target"),
        "question-fewest",
        msg("Finds the fewest new centers that bring each stratum within the trip that you allow it."),
        _targets_form,
        answers.fewest,
        (_P, _WEIGHTS, _CENTERS),
        msg("the targets"),
    ),
}
_OTHERS = {
    "classic": _Question(
        msg("What did stratifying buy?"),
        "question-classic",
        msg("Sets this plan beside the classic one, which treats every site alike whatever its needs."),
        lambda subject: partial(against_classic, subject.inputs, subject.plan),
        answers.classic,
    ),
    "weights": _Question(
        msg("How much do the weights matter?"),
        "question-weights",
        msg("Varies one stratum's weight from a tenth to ten times, and finds where the best plan changes."),
        _weight_form,
        partial(answers.charted, weight_chart),
        setting=msg("the stratum"),
    ),
    "own": _Question(
        msg("What about our own plan?"),
        OWN_TASK,
        msg("Pick centers by hand, or swap one, and see them scored against the best plan."),
        _own_form,
        own_plan,
        button=msg("Start from this plan"),
    ),
    "losses": _Question(
        msg("What if we lose a center?"),
        "question-losses",
        msg("Closes each center in turn, and shows what becomes of each stratum's worst trip."),
        lambda subject: partial(close_each, subject.inputs, subject.plan),
        answers.losses,
        (),
    ),
}


def questions() -> None:
    left, right = st.columns([2, 5], gap="medium")
    with left:
        question = _choose_question()
        subject = choose_subject()
        work = question.form(subject)
        setting = work.args[1] if question.setting else None
        if st.button(
            plain(question.button), type="primary", width="stretch", disabled=tasks.is_running(question.task)
        ):
            # If this fails, the answer before it must not pass for the new one.
            remember(question.task, None)
            ask(question.task, subject, work, setting)
    with right:
        asked = last_asked(question.task)
        with st.container():
            tasks.show(question.task)
            if tasks.is_running(question.task):
                return
            if asked is None:
                st.info(markdown(Joined(question.lead, msg("Press **{button}**.", button=question.button))))
                return
            _warn_if_outdated(asked, subject, setting, question)
        question.show(asked)


def _choose_question() -> _Question:
    titles = {"how-many": _HOW_MANY_CENTERS} | {key: each.title for key, each in _OTHERS.items()}
    chosen = st.radio(
        plain(msg("Question")),
        list(titles),
        format_func=option_words(titles),
        key="question",
        label_visibility="collapsed",
        persist_state="session",
    )
    if question := _OTHERS.get(chosen):
        return question
    way = st.segmented_control(
        plain(msg("How")),
        list(_HOW_MANY),
        format_func=option_words({key: each.title for key, each in _HOW_MANY.items()}),
        default=next(iter(_HOW_MANY)),
        key="how-many",
        required=True,
        label_visibility="collapsed",
        width="stretch",
        persist_state="session",
    )
    return _HOW_MANY[way]


def _warn_if_outdated(asked: Asked, now: Subject, setting: object, question: _Question) -> None:
    then = asked.subject
    changed = then.inputs.differences(now.inputs)
    if not changed and then.plan and now.plan and then.plan.centers != now.plan.centers:
        changed = [Change(_CENTERS, msg("the centers"))]
    if question.setting and setting != asked.setting:
        changed.append(Change("setting", question.setting))
    if not (changed := [change for change in changed if change.key not in question.ignores]):
        return
    if then.name == now.name:
        warning = msg("This answer is out of date: you have since changed {changes}.")
    elif then.name:
        warning = msg("This answer is about “{name}”, which differs in {changes}.", name=then.name)
    else:
        warning = msg("This answer is about your current work, which differs in {changes}.")
    mend = msg("Press **{button}** again.", button=question.button)
    st.warning(markdown(Joined(warning.filled(changes=Names(changed)), mend)))


def _key(*parts: object) -> str:
    return f"question-{workspace().key}-{hash(parts)}"
