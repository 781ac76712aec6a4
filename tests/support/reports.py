"""Reports as a reader of English sees them."""

from spcp.report import plan_report
from spcp.report.answers import answer_section


def rows(table):
    headings, *lines = table.rendered()
    return [dict(zip(headings, line, strict=True)) for line in lines]


def section_rows(scenario, key):
    return rows(plan_report(scenario).section(key).table)


def verdict(scenario):
    return str(plan_report(scenario).verdict)


def reason(scenario):
    return str(plan_report(scenario).reason)


def warnings(scenario):
    return [str(each) for each in plan_report(scenario).warnings]


def findings(answer):
    return [str(line) for line in answer_section(answer).lines]
