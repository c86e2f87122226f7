import json

import numpy as np
import pytest

import petabkit as pk


def test_peak_its_time_and_totals_against_closed_forms(tmp_path, cli):
    """B = 10 k (exp(-k t) - exp(-t)) / (1 - k)."""
    (tmp_path / "chain.ant").write_text("A -> B; k * A\nB -> C; B\nA = 1; B = 0; C = 0; k = 0.5")
    arguments = [
        "--until",
        60,
        "--vary",
        "k=0.3,2",
        "--scenario",
        "fast: k=4",
        "--set",
        "A=10",
        "--watch",
        "B,C",
        "--out",
        tmp_path / "out",
        "--json",
    ]
    rows = json.loads(cli("scenarios", tmp_path / "chain.ant", *arguments)[1])["scenarios"]
    assert [row["scenario"] for row in rows[::2]] == ["fast", "k=0.3", "k=2"]
    for k, middle, last in zip((4, 0.3, 2), rows[::2], rows[1::2], strict=True):
        assert middle["peak_time"] == pytest.approx(np.log(k) / (k - 1), abs=0.02)
        assert (middle["peak"], middle["area"], last["final"]) == pytest.approx(
            (10 * k ** (1 / (1 - k)), 10, 10), rel=1e-3
        )
    assert (tmp_path / "out/scenarios.png").is_file()


@pytest.mark.parametrize(
    ("settings", "watch", "message"),
    [
        ({}, [], "--scenario"),
        ({"a": {"beta": 1}}, [], "no 'beta' to set"),
        ({"a": {}}, ["ill"], "'ill' does not change"),
    ],
)
def test_mistakes_are_named(settings, watch, message):
    with pytest.raises(pk.InputError, match=message):
        pk.scenarios("sevir", 10, settings, watch=watch)
