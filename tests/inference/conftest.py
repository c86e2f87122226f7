import numpy as np
import pytest


@pytest.fixture
def eager(monkeypatch):
    """A checkpoint at every chance."""
    from petabkit.inference.storage import checkpoint

    monkeypatch.setattr(checkpoint, "SECONDS_BETWEEN_SAVES", 0.0)
    monkeypatch.setattr(checkpoint, "_PART_OF_TIME", np.inf)
