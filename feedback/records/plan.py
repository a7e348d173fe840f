"""A plan for practice at home: the file that the therapist exports, and what each store keeps of it."""

import json
from datetime import date
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from feedback.coach.profile import Checked, Profile
from feedback.coach.visit import Patient
from feedback.errors import FeedbackError
from feedback.records.folder import replacing
from feedback.records.store import Store

SUFFIX = ".gaitplan"
KIND = "gait-feedback plan"
MAX_BYTES = 200_000
YEARS = range(1900, 3000)  # wide enough for a computer whose clock is wrong

Day = Annotated[date, Field(ge=date(YEARS.start, 1, 1), lt=date(YEARS.stop, 1, 1))]


class Dose(Checked):
    """How much practice is asked for, from a day on."""

    since: Day = Field(default_factory=date.today)
    minutes_a_day: int = Field(ge=1, le=240)
    days_a_week: int = Field(ge=1, le=7)


class Plan(Checked):
    kind: Literal["gait-feedback plan"] = "gait-feedback plan"
    format: Literal[1] = 1
    patient: Patient
    profile: Profile  # with the goal in its targets
    dose: Dose
    source: Literal["ble", "threespace", "sim"] = "ble"  # a file from outside never names a host or a path


def write_plan(store: Store, plan: Plan, path: Path) -> None:
    """Write the plan without the therapist's notes, and keep its dose so that reports can show adherence."""
    plan.profile.check_against_mode()
    with replacing(path) as draft:
        text = plan.changed(patient=plan.patient.changed(notes="")).model_dump_json(indent=1)
        draft.write_text(text, encoding="utf-8")
    add_doses(store, plan.patient.code, [plan.dose])


def read_plan(path: Path) -> Plan:
    cure = "Ask the therapist to send the plan again."
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise FeedbackError(f"Cannot read {path.name}: {error.strerror}. {cure}") from None
    if len(content) > MAX_BYTES:
        raise FeedbackError(f"{path.name} is too large to be a plan (the limit is {MAX_BYTES // 1000} kB). {cure}")
    try:
        fields = json.loads(content)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict) or fields.get("kind") != KIND:
        raise FeedbackError(f"{path.name} is damaged, or is not a Gait Feedback plan. {cure}")
    if isinstance(fields.get("format"), int) and fields["format"] > 1:
        raise FeedbackError(f"{path.name} is from a newer Gait Feedback. Update this program.")
    try:
        plan = Plan.parse(fields)
        plan.profile.check_against_mode()
    except FeedbackError as error:
        raise FeedbackError(f"{path.name} is faulty. {error} {cure}") from None
    return plan


def adopt_plan(store: Store, plan: Plan) -> None:
    """Make this the plan that the program starts with on this computer."""
    code = plan.patient.code
    with store.transaction():
        leave_plan(store)
        known = store.find_patient(code)
        store.save_patient(plan.patient.changed(notes=known.notes if known else ""))
        store.remember(code, "home-plan", plan.model_dump(mode="json"))
        add_doses(store, code, [plan.dose])


def adopted_plan(store: Store) -> Plan | None:
    kept = (store.recall(patient.code, "home-plan") for patient in store.patients())
    return next((Plan.parse(fields) for fields in kept if fields), None)


def leave_plan(store: Store) -> None:
    """Start at the therapist's home screen again. Sessions and rewards stay."""
    if plan := adopted_plan(store):
        store.remember(plan.patient.code, "home-plan", None)


def doses(store: Store, code: str) -> list[Dose]:
    """The doses that this patient has been given, oldest first."""
    return [Dose.parse(fields) for fields in store.recall(code, "doses") or []]


def add_doses(store: Store, code: str, new: list[Dose]) -> None:
    """A dose replaces one that starts on the same day."""
    with store.transaction():
        by_day = {dose.since: dose for dose in [*doses(store, code), *new]}
        store.remember(code, "doses", [by_day[day].model_dump(mode="json") for day in sorted(by_day)])
