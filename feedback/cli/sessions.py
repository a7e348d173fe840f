"""`gait-feedback sessions`."""

import json
from typing import Annotated

import typer
from rich.console import Console
from rich.table import Table
from rich.text import Text

from feedback.records.store import SessionRecord, Store


def sessions(as_json: Annotated[bool, typer.Option("--json", help="Print a JSON list.")] = False) -> None:
    """List the saved sessions, oldest first."""
    with Store.open() as store:
        records = store.sessions()
    if as_json:
        print(json.dumps([_fields(record) for record in records], indent=2))
    elif not records:
        print("No sessions are saved yet.")
    else:
        table = Table("Started", "Patient", "Profile", "Minutes", "Steps", "State", box=None)
        for record in records:
            state = record.state + (", simulated" if record.visit.simulated else "")
            cells = (record.patient, record.visit.profile.name, f"{record.seconds / 60:.1f}", str(record.steps), state)
            table.add_row(f"{record.started:%Y-%m-%d %H:%M}", *map(Text, cells))
        Console(width=None if Console().is_terminal else 200).print(table)


def _fields(record: SessionRecord) -> dict[str, object]:
    return {
        "id": record.uid,
        "patient": record.patient,
        "profile": record.visit.profile.name,
        "started": record.started.isoformat(timespec="seconds"),
        "state": record.state,
        "simulated": record.visit.simulated,
        "seconds": round(record.seconds, 3),
        "samples": record.samples,
        "steps": record.steps,
    }
