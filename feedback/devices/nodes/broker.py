"""Where an MQTT broker is and how to log in, for the computer and for the boards alike."""

import os
import re
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from feedback.errors import FeedbackError

USER, PASSWORD, CA_FILE, PREFIX = (f"GAIT_FEEDBACK_MQTT_{name}" for name in ("USER", "PASSWORD", "CA_FILE", "PREFIX"))
_PLAIN_PORT, _TLS_PORT = 1883, 8883


@dataclass(frozen=True, slots=True)
class Broker:
    host: str
    port: int
    secure: bool
    prefix: str  # of every topic
    user: str
    password: str = field(repr=False)
    ca_file: str


def broker_at(argument: str, *, secure: bool) -> Broker:
    """The broker that `//HOST[:PORT]` and the environment name."""
    if "@" in argument:
        raise FeedbackError(f"A source's name is saved, so it may hold no user or password. Set {USER} and {PASSWORD}.")
    try:
        url = urlsplit(argument)
        host, port = url.hostname or "", url.port
        host.encode("idna")
        if not re.fullmatch(r"[\w.:%-]+", host) or port == 0 or url.path.strip("/") or url.query or url.fragment:
            raise ValueError
    except ValueError:
        scheme = "mqtts" if secure else "mqtt"
        raise FeedbackError(f"Name the broker as {scheme}://HOST or {scheme}://HOST:PORT.") from None
    user, password = os.environ.get(USER, ""), os.environ.get(PASSWORD, "")
    if password and not user:
        raise FeedbackError(f"{PASSWORD} is set, but {USER} is not. MQTT needs both.")
    prefix = os.environ.get(PREFIX) or "gait"
    if not re.fullmatch(r"[\w-]+(/[\w-]+)*", prefix):
        raise FeedbackError(f"{PREFIX} may hold only letters, digits, - and _, with / between levels: gait/room-2.")
    port = port or (_TLS_PORT if secure else _PLAIN_PORT)
    return Broker(host, port, secure, prefix, user, password, os.environ.get(CA_FILE, "") if secure else "")
