from spcp.search import warm_up


def pytest_sessionstart():
    """Compile once, before the tests are shared out, and not inside some test's time limit."""
    warm_up()
