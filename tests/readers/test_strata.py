import pytest

from spcp.model import ALL_SITES, InputError, SiteStatus
from spcp.readers import NONE, Choices, read_sites
from tests.readers.helpers import BASE_TEXT, as_xlsx, finding, kinds, members, read, sample, source
from tests.readers.helpers import site_table as table


@pytest.mark.parametrize(
    "answers",
    [
        ("Yes", "no"),
        ("OUI", "Non"),
        ("Sí", "No"),
        ("sim", "não"),
        ("نعم", "لا"),
        ("VRAI", "FAUX"),
        ("x", ""),
        ("✓", ""),
    ],
)
def test_yes_and_no_in_each_language(answers):
    assert members(read(table(group=answers)).sites) == {"group": {"A"}}


def test_a_value_that_is_neither_yes_nor_no_is_named():
    reading = read(table(water=["yes", "no", "maybe", "yes"]))
    assert (members(reading.sites), finding(reading, "neither_yes_nor_no").rows) == (
        {"water": {"A", "D"}},
        (4,),
    )


def test_the_answer_no_can_make_a_stratum():
    reading = read(table(clinic=["yes", "no", ""]), strata=("clinic=no",))
    assert members(reading.sites) == {"clinic: no": {"B"}}


def test_head_counts_take_a_threshold():
    text = table(water=["50", "49", ""], food=["1", "200", "0"])
    assert members(read(text, at_least={"water": 50}).sites) == {"water": {"A"}, "food": {"A", "B"}}
    assert members(read(text, at_least={"*": 50}).sites) == {"water": {"A"}, "food": {"B"}}
    with pytest.raises(InputError, match="wter"):
        read(text, at_least={"wter": 50})


def test_a_head_count_that_is_no_number_is_named():
    assert finding(read(table(water=["50", "many", "7", "-3"])), "not_a_count").rows == (3, 5)


@pytest.mark.parametrize("mark", [" ", ", ", ";", " | ", "/"])
def test_a_cell_may_list_several_needs(mark):
    reading = read(table(needs=[f"water{mark}food", "Water", "food"]))
    assert members(reading.sites) == {"water": {"A", "B"}, "food": {"A", "C"}}


def test_a_need_of_several_words_is_one_need():
    reading = read(table(need=["Drinking water", "Cooking items (pots, pans)", "Food"]))
    assert list(reading.sites.strata) == ["Drinking water", "Cooking items (pots, pans)", "Food"]


def test_needs_that_end_alike_are_not_taken_apart():
    reading = read(table(need=["Clean water", "Clean clothes", "Hot water", "Hot meals"]))
    assert len(reading.sites.strata["Clean water"].nonzero()[0]) == 1


def test_ranked_needs_are_pooled():
    text = table(need_1=["Water", "Food", "Other"], need_2=["Food", "Shelter", "Water"])
    assert members(read(text).sites) == {"Water": {"A", "C"}, "Food": {"A", "B"}, "Shelter": {"B"}}


def test_any_columns_can_be_pooled_by_hand():
    text = table(main=["Water", "Food", "Food"], then=["Food", "", "Water"])
    assert members(read(text, pool=("main", "then")).sites) == {"Water": {"A", "C"}, "Food": {"A", "B", "C"}}


def test_a_category_gives_all_its_values_or_one():
    text = table(kind=["camp", "town", "camp"])
    assert not read(text).sites.strata
    assert members(read(text, strata=("kind",)).sites) == {"camp": {"A", "C"}, "town": {"B"}}
    assert members(read(text, strata=("kind=town", "all")).sites) == {
        "town": {"B"},
        ALL_SITES: {"A", "B", "C"},
    }


def test_each_option_tells_how_many_sites_it_would_hold():
    counts = {option.key: option.count for option in read_sites(sample("long.csv")).options}
    assert counts == {
        ALL_SITES: 12,
        "stratum=water": 9,
        "stratum=health": 8,
        "stratum=shelter": 4,
        "population": 12,
    }


def test_a_mistyped_stratum_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'water'"):
        read(BASE_TEXT, strata=("watr",))


def test_bookkeeping_columns_are_not_proposed():
    assert list(read(table(verified=["1", "0"], altitude=["0", "260"], water=["1", "1"])).sites.strata) == [
        "water"
    ]


def test_sites_in_no_stratum_are_told_and_all_sites_is_one_answer_away():
    text = table(water=["1", "0"])
    found = finding(read(text), "in_no_stratum")
    assert found.rows == (3,)
    assert read(text, **found.answers[0].changes).sites.served.all()


def test_with_nobody_in_any_stratum_there_is_nothing_to_solve():
    assert [question.kind for question in read(table(water=["0", "0"])).questions] == ["no_members"]


def test_an_unpivoted_table_counts_only_the_rows_that_apply():
    text = "id,lat,lon,need,value\n1,1,2,water,1\n1,1,2,food,0\n2,1.1,2,water,0\n2,1.1,2,food,1\n"
    assert members(read(text).sites) == {"water": {"1"}, "food": {"2"}}


def test_rows_that_share_an_id_but_not_a_position_are_never_merged():
    reading = read("id,lat,lon,stratum\n1,1,2,water\n1,1.1,2,food\n")
    assert (reading.sites.ids, "repeated_id" in kinds(reading)) == (("1", "1 (2)"), True)


def test_merging_rows_can_be_refused():
    assert len(read_sites(sample("long.csv"), Choices(merge_rows=False)).sites) == 21


def test_rows_of_one_site_that_differ_in_population_are_told():
    reading = read("id,lat,lon,pop,need\n1,1,2,30,water\n1,1,2,50,food\n", population="pop")
    assert (reading.sites.population.tolist(), finding(reading, "population_differs").rows) == ([50], (2,))


def test_name_latitude_and_longitude_are_enough():
    assert read("name,lat,lon\nA,1,2\nB,1.1,2\n").sites.ids == ("A", "B")
    assert read("name,lat,lon\nA,1,2\nA,1.1,2\n").sites.ids == ("2", "3")


def test_a_new_id_never_takes_one_that_the_file_uses():
    assert read("id,lat,lon\n1,1,2\n1,1.1,2\n1 (2),1.2,2\n,1.3,2\n").sites.ids == (
        "1",
        "1 (3)",
        "1 (2)",
        "row 5",
    )


def test_the_code_and_name_of_a_district_are_not_the_sites():
    text = (
        "admin2_pcode,admin2_name,Enumerator name,Village,lat,lon\nX1,Bria,Ab,Aba,1,2\nX2,Obo,Cd,Bao,1.1,2\n"
    )
    assert (read(text).guesses.id, read(text).guesses.name) == (NONE, "Village")


def test_other_columns_are_carried_along():
    assert dict(read(table(district=["Bria", "Obo"], water=["1", "1"])).sites.extra) == {
        "district": ("Bria", "Obo")
    }


def test_a_status_in_another_language_and_one_that_is_not_known():
    reading = read(table(statut=["Existant", "interdit", "", "fermé"]))
    assert reading.sites.status == ("existing", "forbidden", "candidate", "candidate")
    assert finding(reading, "unknown_status").rows == (5,)


def test_a_yes_no_column_can_mark_existing_centers():
    reading = read(table(existing=["yes", "no"]))
    assert (reading.sites.status, dict(reading.sites.strata)) == (("existing", "candidate"), {})


def test_the_status_of_a_camp_is_not_that_of_a_center():
    reading = read(table(**{"Site status": ["New", "Existing", "Closed"]}))
    assert set(reading.sites.status) == {SiteStatus.CANDIDATE}


def with_files(text=BASE_TEXT, choices=None, **files):
    files = {name: source(content, "other.csv") for name, content in files.items()}
    return read_sites(source(text), choices or Choices(), **files)


@pytest.mark.parametrize(
    "strata",
    [
        "site,a,b\nA,1,0\nB,1,1\n",
        "site,group\nA,a\nB,a\nB,b\n",
        "site,groups\nA,a\nB,a;b\n",
        "A,a\nB,a\nB,b\n",
    ],
)
def test_a_second_file_of_strata_in_each_layout(strata):
    reading = with_files("name,lat,lon\nA,1,2\nB,1.1,2\n", strata_file=strata)
    assert members(reading.sites) == {"a": {"A", "B"}, "b": {"B"}}


def test_an_id_that_lost_its_zeros_is_named():
    reading = with_files(strata_file="id,stratum\n001,food\n2,food\n")
    assert (members(reading.sites), finding(reading, "unknown_id").rows) == ({"food": {"001"}}, (3,))


@pytest.mark.parametrize(
    "weights",
    [
        "Strate;Poids\nWater;0,5\nhealth;2\n",
        "water,0.5\nhealth,2\n",
        "water,health\n0.5,2\n",
        "n,stratum,weight\n1,water,50%\n2,health,2\n",
    ],
)
def test_weights_in_each_layout(weights):
    reading = with_files(weights_file=weights)
    assert reading.weights == {"water": 0.5, "health": 2}
    assert "shelter" in finding(reading, "no_weight").message


@pytest.mark.parametrize("row", ["health,-1", "health,", "health,high", "water,2", "health,0,5"])
def test_a_faulty_weight_is_refused(row):
    with pytest.raises(InputError, match=r"row 3|differ in length"):
        with_files(weights_file=f"stratum,weight\nwater,1\n{row}\n")


def test_a_file_of_candidates_holds_the_only_candidates_unless_told():
    files = {"text": "name,lat,lon\nA,1,2\nB,1.1,2\n", "candidates_file": "name,lat,lon\nSchool,1.05,2\n"}
    reading = with_files(**files)
    assert reading.sites.status == ("forbidden", "forbidden", "candidate")
    assert members(reading.sites) == {ALL_SITES: {"A", "B"}}
    allowed = Choices(**finding(reading, "candidates_file").answers[0].changes)
    assert set(with_files(choices=allowed, **files).sites.status) == {SiteStatus.CANDIDATE}


def test_exported_centers_come_back_as_existing_ones():
    exported = (
        "\ufeffid,name,latitude,longitude,status,sites\n"
        "002,Gaïndébou,14.67,-0.605,new,4\n'-7,'=Depot,14.5,0.1,existing,3\n001,Elsewhere,14.4,0.2,new,5\n"
    )
    reading = with_files(existing_file=exported)
    sites = reading.sites
    existing = [sites.labels[at] for at in sites.having(SiteStatus.EXISTING).nonzero()[0]]
    assert existing == ["Gaïndébou (002)", "=Depot (-7)", "Elsewhere (001 (2))"]
    assert sites.served.sum() == 12
    assert "repeated_id" in kinds(reading)


@pytest.mark.parametrize("listing", ["id\nNA\n012\n", "NA\n012\n"])
def test_existing_centers_may_be_a_list_of_ids(listing):
    sites = with_files(existing_file=listing).sites
    assert (len(sites), sites.having(SiteStatus.EXISTING).nonzero()[0].tolist()) == (12, [7, 11])


def test_a_question_about_another_file_stops_the_solve_too():
    assert with_files(existing_file="name,x,y\nDepot,756423,1638951\n").questions


def test_one_stray_column_of_zeros_and_ones_is_not_proposed():
    assert not read(table(capital=["1", "0", "0"], district=["Bria", "Obo", "Obo"])).sites.strata


def test_a_slip_in_a_column_of_zeros_and_ones_is_named():
    reading = read(table(g1=["1", "0", "2", "1"], g2=["0", "1", "1", "1"], g3=["1", "1", "0", "0"]))
    assert (members(reading.sites)["g1"], finding(reading, "neither_yes_nor_no").rows) == (
        {"A", "C", "D"},
        (4,),
    )


def test_people_with_a_need_are_strata_and_not_the_population():
    reading = read(table(people_needing_water=["0", "5"], people_needing_food=["20", "0"]))
    assert (len(reading.sites.strata), reading.sites.population) == (2, None)


def test_a_column_of_needs_is_known_by_its_values():
    assert list(read(table(category=["water", "health", "water"])).sites.strata) == ["water", "health"]


def test_the_latest_population_is_taken():
    assert read(table(pop_2019=["1"], pop_2024=["2"])).guesses.population == "pop_2024"


def test_of_a_whole_exported_plan_the_centers_are_taken():
    head = ["id", "latitude", "longitude"]
    plan = as_xlsx(
        {"centers": [head, ["X", 14.5, 0.1]], "assignments": [head, ["Y", 14.6, 0], ["Z", 14.7, 0]]}
    )
    assert with_files(existing_file=plan).sites.ids[12:] == ("X",)


def test_a_need_typed_in_several_ways_is_one_under_its_usual_spelling():
    reading = read(table(need=["sante.", "Santé", "SANTE", "Santé"]))
    assert members(reading.sites) == {"Santé": {"A", "B", "C", "D"}}
