"""The fault log must help a developer, and give away nothing of the planner's."""

import getpass
import io
import logging
import stat
import tomllib
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import jinja2
import pytest
from streamlit.testing.v1 import AppTest

from spcp import faults
from spcp.cli import main, solve
from spcp.project.store import Store
from spcp.ui.server import keep_private
from tests.support.files import INPUTS, ROOT

SITE, POSITION = "Zoulkoye Nord", "14.0875"


def fail(folder):
    """The site is in a message, an argument, a note, a local, a file's name and a template's name."""
    template = folder / f"{SITE}.html"
    template.write_text("{{ 1 / 0 }}")
    causes = []
    for step in (
        (folder / f"{SITE}.csv").read_text,
        lambda: float(f"{POSITION} {SITE}"),
        jinja2.Environment(loader=jinja2.FileSystemLoader(folder)).get_template(template.name).render,
        lambda: exec(compile("1 / 0", str(folder / f"{SITE}.py"), "exec"), {"__name__": "__main__"}),
    ):
        try:
            step()
        except Exception as error:
            error.add_note(SITE)
            causes.append(error)
    raise KeyError(SITE, POSITION) from ExceptionGroup(SITE, causes)


def logged(folder):
    try:
        fail(folder)
    except KeyError as error:
        return str(faults.log_fault(error, "a test"))


def assert_private(text):
    for secret in ("Zoulkoye", POSITION, str(ROOT), str(Path.home()), f"-of-{getpass.getuser()}"):
        assert secret not in text


def test_an_entry_has_types_places_and_versions_and_nothing_else(tmp_path, fault_log, capsys):
    assert str(fault_log) in logged(tmp_path)
    entry = fault_log.read_text()
    for kind in ("KeyError", "ExceptionGroup", "FileNotFoundError", "ValueError", "ZeroDivisionError"):
        assert f"builtins.{kind}\n" in entry
    assert " in fail\n" in entry and "pathlib" in entry and f"spcp {faults.version()}, Python 3." in entry
    assert_private(entry + capsys.readouterr().err)
    assert stat.S_IMODE(fault_log.parent.stat().st_mode) == 0o700


def test_the_log_keeps_to_three_small_files(tmp_path, fault_log, monkeypatch):
    monkeypatch.setattr(faults, "_MOST_BYTES", 4000)
    for _ in range(15):
        logged(tmp_path)
    sizes = [path.stat().st_size for path in fault_log.parent.glob("faults.log*")]
    assert len(sizes) == 3 and max(sizes) <= 4000


def test_with_autosave_off_the_entry_is_only_printed(tmp_path, fault_log, capsys):
    Store.of().set_autosave(False)
    assert "the window where spcp runs" in logged(tmp_path)
    assert not list(fault_log.parent.glob("faults*"))
    assert "builtins.KeyError" in capsys.readouterr().err


def test_a_log_that_cannot_be_written_is_not_a_second_fault(tmp_path, fault_log):
    fault_log.mkdir(parents=True)
    assert "the window where spcp runs" in logged(tmp_path)


def test_a_fault_in_a_command_is_logged_and_says_where(tmp_path, fault_log, monkeypatch, capsys):
    monkeypatch.setattr(solve, "run", lambda args: fail(tmp_path))
    assert main(["solve", str(INPUTS / "sites.csv"), "-p", "3"]) == 1
    assert str(fault_log) in capsys.readouterr().err
    assert "spcp.cli:" in fault_log.read_text()
    assert_private(fault_log.read_text())


def test_bad_input_is_no_fault(fault_log):
    assert main(["solve", str(INPUTS / "sites.csv"), "-p", "300"]) == 2
    assert not fault_log.exists()


def page(fail, where):
    import streamlit as st

    from spcp.ui.server import keep_private

    keep_private()
    if st.button("Solve", on_click=fail if where == "callback" else None):
        (st.fragment(fail) if where == "fragment" else fail)()


@pytest.mark.parametrize("where", ["page", "callback", "fragment"])
def test_a_fault_in_a_page_is_logged_once_and_says_where(where, tmp_path, fault_log):
    app = AppTest.from_function(page, args=[lambda: fail(tmp_path), where], default_timeout=60).run()
    with redirect_stdout(terminal := io.StringIO()), redirect_stderr(terminal):
        app.button[0].click().run()
    assert "builtins.KeyError" in terminal.getvalue()
    assert app.exception and str(fault_log) in app.error[0].value.replace("\\", "")
    assert fault_log.read_text().count("Fault in a page") == 1
    assert_private(fault_log.read_text() + terminal.getvalue())


def test_a_fault_that_streamlit_logs_outside_a_page_goes_to_our_log_instead(tmp_path, fault_log, caplog):
    keep_private()
    logger = logging.getLogger("streamlit.runtime.app_session")
    logger.addHandler(caplog.handler)
    try:
        fail(tmp_path)
    except KeyError:
        logger.exception("Could not make %s", SITE)
        logger.warning("A warning is left alone")
    finally:
        logger.removeHandler(caplog.handler)
    assert set(caplog.messages) == {"A warning is left alone"}
    assert "builtins.KeyError" in fault_log.read_text()
    assert_private(fault_log.read_text())


def test_the_version_is_that_of_the_package(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert capsys.readouterr().out == f"spcp {declared}\n"
