from spcp.exports import contents, delimited
from spcp.readers.sites.template import template_workbook
from tests.readers.helpers import members, read


def test_the_template_is_read_as_it_is():
    sites = read(template_workbook()).sites
    assert members(sites) == {"water": {"001", "002"}, "health": {"002", "003"}, "shelter": {"001", "003"}}
    assert sites.status == ("candidate", "existing", "forbidden")


def test_rows_left_out_come_with_number_and_reason_and_no_formula():
    left_out = read("name,lat,lon\nA,1,2\n=1+1,,-2.5\n").sites.left_out
    lines = delimited.write(contents.left_out(left_out)).decode("utf-8-sig").splitlines()
    assert lines == ["row,reason,name,lat,lon", "3,no position,'=1+1,,-2.5"]
