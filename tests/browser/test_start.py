"""Files given on the start page are taken to where they belong."""

from tests.readers.helpers import SITE_FAULTS


def test_a_shapefile_given_on_the_start_page_opens_on_the_sites_page(visit):
    parts = sorted((SITE_FAULTS / "loose_shapefile").iterdir())
    visit.open()
    uploader = visit.page.locator("input[type=file]")
    uploader.set_input_files([each for each in parts if each.suffix != ".dbf"])
    visit.sees("The shapefile lacks sites.dbf")
    uploader.set_input_files([each for each in parts if each.suffix == ".dbf"])
    visit.sees("Use these sites")
    visit.settle()
    visit.press("Use these sites")
    assert len(visit.saved().inputs.sites) == 12
