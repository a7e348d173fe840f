import pytest


class Listener:
    """Stands in for the speaker."""

    def __init__(self):
        self.heard = []

    def play(self, name, loudness=1.0):
        self.heard.append(name)


@pytest.fixture
def speaker():
    return Listener()
