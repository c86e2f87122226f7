"""The files of the WHO, Our World in Data and Johns Hopkins, as they are downloaded, through each command."""

import json

import pandas as pd
import pytest
from helpers import ROOT

import petabkit as pk
from petabkit.tables.series.counts import deaths_by_region, open_deaths

EXAMPLES = ROOT / "docs/examples"
WHO, OWID, JHU = "WHO-COVID-19-global-data.csv", "owid-covid-data.csv", "jhu_deaths_global.csv"
pytestmark = pytest.mark.filterwarnings("ignore::petabkit.errors.PetabkitWarning")


def last_totals(path):
    table = pd.read_csv(path, skipinitialspace=True)
    if path.name == JHU:
        return table.groupby("Country/Region")[table.columns[-1]].sum()
    place, total = ("Country", "Cumulative_deaths") if path.name == WHO else ("location", "total_deaths")
    return table.groupby(place)[total].last()


@pytest.mark.parametrize(
    ("name", "region", "column"), [(WHO, "Italy", "New_deaths"), (OWID, "Albania", "new_deaths"), (JHU, "Canada", None)]
)
def test_one_country_keeps_its_total_through_every_command(name, region, column, data, tmp_path, cli):
    path = data / "surveillance" / name
    total, place = last_totals(path)[region], ["--region", region]

    def run(*arguments):
        status, output, error = cli(*arguments, *place, "--json")
        assert status == 0, error
        return json.loads(output)

    model = [EXAMPLES / "seir.ant", "--origin", "2020-02-01", "--estimate", "beta ~ loguniform(0.1, 1)"]
    named = ["--series-column", f"value={column}"] if column else []
    made = run("new", *model, "--series", path, *named, "--series-observe", "incidence(R)", "--out", tmp_path / "a")
    city = ["--population", EXAMPLES / "synthetic_ages.csv", "--contacts", EXAMPLES / "synthetic_contacts.csv"]
    run("deaths", "fit", path, *city, "--problem-only", "--out", tmp_path / "b")
    for problem in (
        pk.load(tmp_path / "a"),
        pk.from_recipe(tmp_path / "a/recipe.toml").build(),
        pk.load(tmp_path / "b"),
    ):
        counts = problem.measurements.values["measurement"]
        assert counts.sum() == total and counts.min() == 0
    assert list(made["sites"].values()) == [region]

    survey = ["--positive", 10, "--tested", 1000, "--date", "2020-04-05", "--sensitivity", 1, "--specificity", 1]
    (row,) = run("sero", "exposure", path, *survey, "--waning-days", "inf", "--lag", 0)["regions"]
    until = deaths_by_region(open_deaths(path, None), [region])[region][:"2020-04-05"].sum()
    assert row["exposure"] / row["seroprevalence"] == pytest.approx(total / until)

    register = data / "surveillance/world_counts.rda"
    assert run("deaths", "excess", register, "--method", "trend", "--start", "2020-01-01", "--reported", path)[
        "reported"
    ] == pytest.approx(total)


@pytest.mark.slow
def test_every_country_of_the_who_keeps_its_total_and_29_are_revised(data, recwarn):
    totals = last_totals(data / "surveillance" / WHO)
    found = deaths_by_region(open_deaths(data / "surveillance" / WHO, None), list(totals.index))
    assert {name: series.sum() for name, series in found.items()} == pytest.approx(totals.to_dict())
    assert min(series.min() for series in found.values()) == 0
    assert sum("downward revision" in str(item.message) for item in recwarn) == 29
