"""Who walks, and under which conditions."""

from typing import Literal

from pydantic import Field, field_validator

from feedback.coach.profile import Affected, Checked, Profile


class Patient(Checked):
    """A person, known by a code and never by name."""

    code: str = Field(min_length=1, max_length=40)
    affected: Affected = "both"
    weight_kg: float | None = Field(default=None, ge=5, le=400)
    notes: str = Field(default="", max_length=10_000)

    @field_validator("code")
    @classmethod
    def _visible(cls, code: str) -> str:
        if not (code.isprintable() and code.strip()):
            raise ValueError("use letters, digits or other visible signs")
        return code.strip()


class Visit(Checked):
    """All that a session starts from. With the samples and the commands, it gives the same steps and cues again."""

    profile: Profile
    affected: Affected = "both"
    settings: dict[str, float | str] = Field(default_factory=dict)  # the detector's
    sources: tuple[str, ...] = ()  # their kinds, such as "threespace" or "replay"
    simulated: bool = False
    place: Literal["clinic", "home"] = "clinic"
    belt_speed_mps: float | None = Field(default=None, ge=0, le=6)
    aid: str = Field(default="", max_length=100)
    orthosis: str = Field(default="", max_length=100)
    handrail: bool = False
