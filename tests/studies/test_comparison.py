import pytest

from petabkit.studies.comparison import Comparison, within


@pytest.mark.parametrize(
    ("ours", "published", "reference", "reason", "verdict"),
    [
        (1.0, 1.05, 1.0, "", "reproduced"),
        (1.0, None, 1.0, "", "reproduced"),
        (1.0, 2.0, 1.0, "a misprint", "differs"),
        (1.0, 2.0, 1.0, "", "failed"),
        (1.0, 2.0, None, "a misprint", "failed"),
        (1.5, 2.0, 1.0, "a misprint", "failed"),
        (2.0, 2.0, 1.0, "a misprint", "failed"),
        (float("nan"), 1.0, 1.0, "", "failed"),
        (None, 1.0, 1.0, "", "not-checkable"),
    ],
)
def test_verdicts_are_computed(ours, published, reference, reason, verdict):
    comparison = Comparison()
    comparison.add(
        "q",
        ours,
        published=published and within(published, 0.1),
        reference=reference and within(reference, 0.1),
        if_different=reason,
    )
    assert comparison.table[["verdict", "tolerance"]].iloc[0].tolist() == [verdict, 0.1]
