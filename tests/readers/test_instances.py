import numpy as np
import pytest

from spcp import InputError
from spcp.readers.instances import draw_strata, generate_instance, read_instance
from tests.support.files import shared

TEXT = "n:3\np:1\nit:1\nd:[\n0 1 2\n3 0 4\n5 6 0\n]\nq:[0.5 0.25 1]\ndem:[\n1 0 \n0 1 \n1 1 \n]\n"


def read(tmp_path, text=TEXT, encoding="utf-8"):
    path = tmp_path / "tiny.txt"
    path.write_bytes(text.encode(encoding))
    return read_instance(path)


@pytest.mark.parametrize("text", [TEXT, "\ufeff" + TEXT.replace("\n", "\r\n"), TEXT.replace(" ", "\t")])
def test_reads_every_field_and_puts_the_site_first(tmp_path, text):
    instance = read(tmp_path, text)
    assert instance.distances.tolist() == [[0, 3, 5], [1, 0, 6], [2, 4, 0]]
    assert instance.probabilities.tolist() == [0.5, 0.25, 1]
    assert instance.problem.p == 1
    assert [mask.tolist() for mask in instance.problem.strata.values()] == [[1, 0, 1], [0, 1, 1]]


def test_reads_a_file_saved_as_utf16(tmp_path):
    assert read(tmp_path, encoding="utf-16").probabilities.tolist() == [0.5, 0.25, 1]


def test_published_instance_has_ten_strata_of_a_tenth():
    problem = read_instance(shared("benchmarks/stratified/pmed1_esce.txt")).problem
    assert (problem.site_count, problem.p) == (100, 5)
    assert list(problem.weights.values()) == [0.1] * 10


def test_first_sites_keep_their_data_under_another_p(tmp_path):
    instance = read(tmp_path).first(2, p=2)
    assert instance.distances.tolist() == [[0, 3], [1, 0]]
    assert instance.probabilities.tolist() == [0.5, 0.25]
    assert instance.problem.p == 2
    assert instance.problem.strata["s2"].tolist() == [False, True]


def test_more_sites_than_there_are_is_refused(tmp_path):
    with pytest.raises(InputError, match="from 1 to 3"):
        read(tmp_path).first(4, p=1)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("n:3", "n:2.5", "'n' must be one whole number"),
        ("p:1", "", "'p' is missing"),
        ("5 6 0", "5 6", "'d' has 8 distances, but 3 sites need 9"),
        ("5 6 0", "5 six 0", "'d' must be numbers"),
        ("0.25", "25", "'q' needs a probability"),
        ("0 1 \n", "0 2 \n", "'dem' needs an equally long row"),
        ("1 1 \n]", "1 1", "'dem' is missing, or lacks its closing bracket"),
    ],
)
def test_faulty_file_names_the_field(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, TEXT.replace(old, new))


def test_missing_file_is_an_input_error(tmp_path):
    with pytest.raises(InputError, match="cannot be opened"):
        read_instance(tmp_path / "absent.txt")


def test_generator_follows_its_seed():
    one, again, other = (generate_instance(30, 3, seed) for seed in (1, 1, 2))
    assert np.array_equal(one.distances, again.distances)
    assert np.array_equal(one.problem.strata["s10"], again.problem.strata["s10"])
    assert not np.array_equal(one.distances, other.distances)


def test_generated_distances_are_a_metric_of_whole_numbers():
    distances = generate_instance(40, 3).distances
    assert np.array_equal(distances, distances.T)
    assert np.array_equal(distances == 0, np.eye(40))
    assert np.array_equal(distances, distances.astype(int))
    assert (distances[:, None, :] <= distances[:, :, None] + distances).all()


def test_a_site_joins_strata_as_often_as_its_probability_says():
    instance = draw_strata(np.ones((20, 20)), p=2, strata=2000)
    shares = np.mean(list(instance.problem.strata.values()), axis=0)
    assert shares == pytest.approx(instance.probabilities, abs=0.04)
