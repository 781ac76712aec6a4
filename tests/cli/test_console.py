from spcp.cli import console
from spcp.model import Progress, Update


def test_a_new_stage_is_printed_at_once_and_a_repeat_is_not(capsys, monkeypatch):
    monkeypatch.setattr(console, "_SECONDS_BETWEEN_LINES", float("inf"))
    with console.console_watch() as watch:
        for stage in ("Searching", "Searching", "Setting up", "Setting up"):
            watch.report(Update(stage, partial=Progress(stage, (0,), 2.0, 0.0, 0.0)))
    assert capsys.readouterr().err == "Setting up\n"
