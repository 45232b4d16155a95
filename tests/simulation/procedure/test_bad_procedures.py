import pytest
from small_ships import cabin, craft, hallway
from support import load

import evacsim
from evacsim.verification.setup_folder import people

LAYOUT = hallway(cabin("c", 10, zone="c")) | {"craft": [craft("boat", 42, 6, 20)]}


def refusal(folder, layout=LAYOUT, entry=None, **settings):
    with pytest.raises(evacsim.InputError) as raised:
        load(folder, layout, [people("corridor", count=1) | (entry or {})], **settings)
    assert all(problem.remedy for problem in raised.value.problems)
    assert ".yaml, line " in str(raised.value)
    return str(raised.value)


@pytest.mark.parametrize(
    ("procedure", "cause"),
    [
        ({"alarm": 5}, "Did you mean 'alarm_at'?"),
        ({"alarm_at": -1}, "alarm_at cannot be '-1'"),
        ({"allot": "zones"}, "Did you mean 'zone'?"),
        ({"abandon_share": 90}, "abandon_share cannot be '90'"),
        ({"abandon_at": 9, "abandon_share": 0.5}, "given together"),
        ({"abandon_at": 9, "alarm_at": 10}, "comes before the alarm"),
        ({"abandon": False, "head_count": 60}, "head_count has no effect"),
        ({"lifejacket_time": {"uniform": [9, 1]}}, "wrong order"),
        ({"crew_help": "some"}, "crew_help cannot be 'some'"),
        ({"detours": [{"spaces": "c", "through": "mvz9"}]}, "there is no zone 'mvz9'"),
    ],
)
def test_a_bad_procedure(tmp_path, procedure, cause):
    assert cause in refusal(tmp_path, procedure=procedure)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ({"lifejacket": 2}, "lifejacket cannot be '2'"),
        ({"station": "for"}, "Did you mean 'fore'?"),
        ({"station": "fore", "goal": "fore"}, "both say where to go"),
        ({"families": {"size": [4, 2]}}, "wrong order"),
        ({"families": {"size": 1}}, "greater than or equal to 2"),
        ({"families": 0.5, "duty": "farthest_cabin"}, "do not move as families"),
        ({"duty": "search"}, "does not say where"),
        ({"duty": "farthest_cabn"}, "Did you mean 'farthest_cabin'?"),
        ({"duty": "stay"}, "out of place"),
        ({"duty": {"search": "c", "post": "corridor"}}, "exactly one thing"),
        ({"duty": {"post": "coridor"}}, "Did you mean 'corridor'?"),
        ({"duty": {"station": "corridor"}}, "no assembly station 'corridor'"),
    ],
)
def test_a_bad_family_or_duty(tmp_path, entry, cause):
    assert cause in refusal(tmp_path, entry=entry)


@pytest.mark.parametrize(
    ("event", "cause"),
    [
        ({"close": "fore_door"}, "'events.at' is missing"),
        ({"at": 1}, "close"),
        ({"at": 1, "close": {}}, "nothing is named"),
        ({"at": 1, "close": "fore_dor"}, "Did you mean 'fore_door'?"),
        ({"at": 1, "close": {"stair": "fore_door"}}, "there is no stair 'fore_door'"),
        ({"at": 1, "close": "c"}, "both a space and a zone"),
        ({"at": 1, "open": "fore_door"}, "is not closed then"),
        ({"at": 1, "open": "fore_door", "announced": False}, "learns of an opening at once"),
    ],
)
def test_a_bad_event(tmp_path, event, cause):
    assert cause in refusal(tmp_path, events=[event])


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"lost": "bot"}, "Did you mean 'boat'?"),
        ({"lost": {"boat": -5}}, "cannot be '-5'"),
        ({"failure_probability": 5}, "cannot be '5'"),
        ({"failure_probability": {"lifebot": 0.1}}, "Did you mean 'lifeboat'?"),
        ({"heel_limit": -20}, "heel_limit cannot be '-20'"),
    ],
)
def test_bad_rules_for_the_craft(tmp_path, rules, cause):
    assert cause in refusal(tmp_path, craft=rules)


STAIR = {"id": "s"} | {end: {"deck": "lower", "line": [[0, 0], [0, 1]]} for end in ("lower", "upper")}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"type": "ro_ro"}, "ro_ro_passenger"),
        ({"max_persons": 0}, "max_persons cannot be '0'"),
        ({"doors": [LAYOUT["doors"][0] | {"kind": "watertite"}]}, "Did you mean 'watertight'?"),
        ({"doors": [LAYOUT["doors"][0] | {"open_s": -1}]}, "open_s cannot be '-1'"),
        ({"stairs": [STAIR | {"kind": "lader"}]}, "Did you mean 'ladder'?"),
        ({"stairs": [STAIR | {"pass_s": 5}]}, "each person's own speed"),
        ({"stairs": [STAIR | {"hatch": "shut"}]}, "hatch cannot be 'shut'"),
        (hallway(cabin("c", 10, station="aft")), "no assembly station 'aft'"),
    ],
)
def test_a_bad_fitting_or_particular(tmp_path, keys, cause):
    assert cause in refusal(tmp_path, LAYOUT | keys)
