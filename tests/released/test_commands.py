import pytest

from tests.released import commands
from tests.released.records import departures, in_order, recorded

PRINTED, WRITTEN = recorded("json"), recorded("exports")


@pytest.mark.parametrize("command", PRINTED)
def test_the_json_keeps_its_keys_and_values(command):
    assert departures(PRINTED[command], commands.printed(command)) == []


@pytest.mark.parametrize("command", WRITTEN)
def test_the_exports_keep_their_tables_columns_and_cells(command, tmp_path):
    kept, found = WRITTEN[command], commands.written(command, tmp_path)
    for file, tables in kept["columns"].items():
        assert in_order(tables, found["columns"][file]), f"{file} had the tables {list(tables)}"
        for table, columns in tables.items():
            assert in_order(columns, found["columns"][file][table]), f"{file} {table} had {columns}"
    assert departures(kept["cells"], found["cells"]) == []
