"""Header words in each language, and the files that hold them."""

import tomllib

import pytest

from spcp.readers import words
from tests.readers.helpers import as_csv, members, read
from tests.support.files import ROOT

FILES = sorted((ROOT / "spcp" / "readers" / "vocabulary").glob("*.toml"))


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [
        ("KODU,YERLEŞİM ADI,BOYLAM,ENLEM,HANE SAYISI,NÜFUS,SU", "EVET", "HAYIR"),
        ("Код,Название,Долгота,Широта,Количество семей,Численность населения,Вода", "Да", "Нет"),
        ("Код,Назва населеного пункту,Довгота,Широта,Кількість сімей,Кількість осіб,Вода", "так", "ні"),
        ("Kode,Nama Desa,Bujur,Lintang,Jumlah KK,Jumlah Jiwa,Air", "Ya", "Tidak"),
        ("کد,نام روستا,طول جغرافیایی,عرض جغرافیایی,تعداد خانوار,جمعیت,آب", "بله", "خیر"),
        ("كد,نام روستا,طول جغرافيايي,عرض جغرافيايي,تعداد خانوار,جمعيت,آب", "بلي", "خير"),
        ("编号,安置点名称,经度,纬度,户数,常住人口,饮用水", "是", "否"),
        ("編號,場所名稱,經度,緯度,戶數,總人口,飲用水", "是", "否"),
        ("施設ID,避難所名,経度,緯度,世帯数,避難者数,給水", "あり", "なし"),
        ("관리번호,대피소명,경도,위도,세대수,인구수,식수", "예", "아니오"),
    ],
)
def test_a_table_in_each_language(header, yes, no):
    names = header.split(",")
    reading = read(
        as_csv([names, ["K1", "Aba", 27.5, 38.1, 20, 90, yes], ["K2", "Obo", 27.6, 38.2, 9, 40, no]])
    )
    sites = reading.sites
    assert (sites.ids, sites.names, sites.lat.tolist()) == (("K1", "K2"), ("Aba", "Obo"), [38.1, 38.2])
    assert (sites.population.tolist(), members(sites)) == ([90, 40], {names[-1]: {"K1"}})


@pytest.mark.parametrize(
    ("header", "is_need"),
    [("air", True), ("Kebutuhan air", True), ("air_quality", False), ("su familia", False), ("洪水", False)],
)
def test_a_word_counts_only_in_its_own_language_and_not_inside_another_word(header, is_need):
    assert bool(set(words.tokens(header)) & words.SECTOR) is is_need


def test_a_language_is_added_by_its_word_list_alone():
    swahili = words.Vocabulary([{"headers": {"name": "Jina"}, "cells": {"yes": "ndiyo, ndio"}}])
    assert set(swahili.tokens("JINA la kijiji")) & swahili.headers["name"] == {"jina"}
    assert swahili.cells["yes"] == {"ndiyo", "ndio"}


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_each_list_uses_only_the_keys_that_english_explains(file):
    english, other = (tomllib.loads(each.read_text("utf-8")) for each in (file.with_name("en.toml"), file))
    other.pop("false_friends", None)
    assert all(set(lists) <= set(english[table]) for table, lists in other.items())


def test_no_word_has_opposite_meanings():
    assert not words.YES & words.NO
    assert not words.LATITUDE & words.LONGITUDE
    assert not words.POPULATION & (words.HOUSEHOLDS | words.RATE | words.SUBGROUP)


def test_the_prefix_of_a_geocoded_table_says_nothing():
    reading = read("USER_NAME,USER_Site_Name,USER_Population,lat,lon\nAl,Aba,90,1.5,2\nBo,Obo,40,1.6,2\n")
    assert (reading.sites.names, reading.sites.population.tolist()) == (("Aba", "Obo"), [90, 40])
    assert reading.close_calls == ()


def test_a_description_of_ones_and_zeros_is_no_stratum():
    assert read("name,lat,lon,description\nAba,1.5,2,1\nObo,1.6,2,0\n").guesses.strata == ()
