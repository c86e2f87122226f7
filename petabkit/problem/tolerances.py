"""The user's settings for the solver, which travel with a problem."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from petabkit.errors import InputError


@dataclass(frozen=True)
class Tolerances:
    """What the user has set for the solver. What is None is chosen to suit the model.

    Attributes:
        rtol: The relative tolerance, from 1e-15 to 0.1.
        atol: The absolute tolerance, in the units of the states.
        max_step: The longest step, in the model's time.

    Raises:
        InputError: If a value is outside its range; ``atol`` and ``max_step`` must be finite and above 0.
    """

    rtol: float | None = None
    atol: float | None = None
    max_step: float | None = None

    def __post_init__(self) -> None:
        for name, (least, most) in {"rtol": (1e-15, 0.1), "atol": (1e-290, 1e290), "max_step": (1e-290, 1e290)}.items():
            if (value := getattr(self, name)) is not None and not least <= value <= most:
                wanted = f"from {least:g} to {most:g}" if name == "rtol" else "finite and above 0"
                raise InputError(f"--{name.replace('_', '-')} must be {wanted}, not {value:g}.")

    @property
    def given(self) -> dict[str, float]:
        """Those that are set, by name."""
        return {name: value for name, value in vars(self).items() if value is not None}

    @classmethod
    def among(cls, settings: Mapping[str, Any]) -> Tolerances:
        """Pick the tolerances out of other settings.

        Args:
            settings: Values by name. Only ``rtol``, ``atol`` and ``max_step`` are read, and each may be absent.

        Returns:
            The tolerances.

        Raises:
            InputError: If one is outside its range.
        """
        return cls(*(settings.get(item.name) for item in fields(cls)))
