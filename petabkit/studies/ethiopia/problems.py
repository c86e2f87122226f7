"""The four shipped problems, made from the published counts by the builder that ``new`` uses."""

from __future__ import annotations

from petabkit.problem.building.builder import ProblemBuilder
from petabkit.studies.ethiopia import data


def _builder(model: str, group: str | None, hold_out: bool) -> ProblemBuilder:
    people = data.line_list()
    builder = ProblemBuilder(model, origin=data.ORIGIN, site_ids={"Jimma": "J", "Addis Ababa": "A"})
    builder.add_survey(
        people[people["group"] == group] if group else people, hold_out={"round": "3"} if hold_out else None
    )
    return builder.estimate_defaults()


def builders() -> dict[str, ProblemBuilder]:
    variant = _builder("ethiopia-variant", "community", hold_out=False)
    variant.add_series(data.positivity(), "scaling * infectious_share", name="National test positivity")
    variant.estimate("scaling ~ loguniform(0.1, 1000)", per_site=True).set("scaling", 2.5)
    return {
        "ethiopia-hcw": _builder("ethiopia-basic", "HCW", hold_out=True),
        "ethiopia-community": _builder("ethiopia-basic", "community", hold_out=True),
        "ethiopia-two-populations": _builder("ethiopia-two-populations", None, hold_out=True),
        "ethiopia-variant": variant,
    }
