"""Runs a saved session through the engine again."""

from collections import deque
from collections.abc import Iterator

from feedback.coach.events import Output
from feedback.records.store import SessionRecord, Store
from feedback.session.engine import Engine


def replay(store: Store, session: SessionRecord) -> Iterator[Output]:
    """The steps, cues and events that the saved samples and commands give, in the blocks in which they came."""
    engine = Engine(session.visit)
    commands = deque(event.data for event in store.events(session) if event.kind == "command")

    def commands_due() -> Iterator[Output]:
        while commands and commands[0]["block"] <= engine.blocks:
            command = commands.popleft()
            yield from engine.command(command["name"], **command["arguments"])

    for block in store.blocks_as_received(session):
        yield from commands_due()
        yield from engine.feed(block)
    yield from commands_due()
