import pytest
from small_ships import boat_deck, cabin, craft, hallway, table_of, walker

from evacsim.verification.setup_folder import people


@pytest.mark.parametrize("way", [{"space": "fore"}, {"zone": "two"}])
@pytest.mark.parametrize("at_s", [0, 100])
def test_a_station_that_closes_is_left_for_another(tmp_path, way, at_s):
    layout = hallway(aft={"zone": "one"}, fore={"zone": "two"})
    table = table_of(tmp_path, layout, [walker("corridor", 35, 1)], events=[{"at": at_s, "close": way}])
    assert table[["outcome", "station"]].values.tolist() == [["assembled", "aft"]]
    # Whoever has assembled stands up to 11 m from the door.
    least_s, most_s = (at_s + 40, at_s + 51) if at_s else (34.8, 35.2)
    assert least_s < table["assembled_s"][0] < most_s


def test_a_station_cut_off_from_the_craft_traps_its_people(tmp_path):
    layout = boat_deck(craft("boat", -18, 5, 20))
    table = table_of(tmp_path, layout, [people("saloon", count=5)], events=[{"at": 100, "close": "in"}])
    assert table["outcome"].eq("trapped").all()


def without_a_station(folder, population, *crafts, **settings):
    """The only station is closed, and the craft are boarded from the corridor."""
    layout = hallway(cabin("c", 10)) | {"craft": list(crafts)}
    events = [{"at": settings.pop("closed_s", 0), "close": {"space": "fore"}}]
    return table_of(folder, layout, population, events=events, **settings)


def test_with_every_station_closed_people_go_straight_to_the_craft(tmp_path):
    table = without_a_station(tmp_path, [people("corridor", count=9)], craft("boat", 20, 0, 6))
    assert table["outcome"].value_counts().to_dict() == {"evacuated": 6, "trapped": 3}


@pytest.mark.parametrize("closed_s", [0, 2])
def test_a_boat_keeps_a_seat_for_someone_who_is_fetching_a_lifejacket(tmp_path, closed_s):
    population = [walker("corridor", 20, 1), walker("c", 11, 4, lifejacket=1)]
    boat = craft("boat", 20, 0, 6, prepare_s=0, clear_s=0)
    table = without_a_station(
        tmp_path, population, boat, procedure={"lifejacket_time": 200}, closed_s=closed_s
    )
    assert table["outcome"].eq("evacuated").all()
    assert table["evacuated_s"].min() > 200 + 10


def test_someone_on_an_errand_gives_up_a_craft_that_is_lost_meanwhile(tmp_path):
    crafts = craft("near", 12, 0, 6), craft("far", 30, 0, 6)
    settings = {"procedure": {"lifejacket_time": 200}, "craft": {"lost": {"near": 100}}}
    table = without_a_station(tmp_path, [walker("c", 11, 4, lifejacket=1)], *crafts, **settings)
    assert table[["outcome", "exit"]].values.tolist() == [["evacuated", "far"]]


def test_a_seat_that_its_holder_cannot_reach_goes_to_someone_who_had_none(tmp_path):
    layout = hallway(cabin("c", 10)) | {"craft": [craft("boat", 12, 0, 1)]}
    events = [{"at": 0, "close": {"space": "fore"}}, {"at": 0, "close": "c_door", "announced": False}]
    population = [walker("c", 11.5, 4, response=50), walker("corridor", 30, 1)]
    assert table_of(tmp_path, layout, population, events=events)["outcome"].tolist() == [
        "trapped",
        "evacuated",
    ]
