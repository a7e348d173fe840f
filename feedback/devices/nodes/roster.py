"""Decides which nodes are this patient's, and where each is worn. No I/O."""

import math
from collections.abc import Callable, Collection

from feedback.devices.nodes.frames import Sensor
from feedback.devices.placement import sites_of
from feedback.devices.source import Wanted
from feedback.samples import OTHER, part_of, site_for

WELCOME_S = 60.0  # once a mode has its nodes, a new one that turns up later than this is taken for a neighbour's


class Roster:
    """A node's site is, in this order: the one assigned, remembered, written to the board, or evident from the mode."""

    def __init__(self, wanted: Wanted, taken_elsewhere: Callable[[], Collection[str]] = tuple) -> None:
        self.sites: dict[str, str] = {}  # address to site, of the nodes in use; replaced whole, for any thread to read
        self._wanted = wanted
        self._taken_elsewhere = taken_elsewhere
        self._parts = wanted.mode.parts + wanted.mode.optional_parts
        self.remembered = {address: site for address, site in wanted.sites.items() if site in sites_of(self._parts)}
        self._chosen = dict(self.remembered)  # an empty site: not to be used
        self._own = set(wanted.sites)
        self._placed_s: dict[str, float] = {}  # when each part first had a node

    def parts_for(self, sensor: Sensor) -> list[str]:
        """The parts on which the mode can use such a sensor."""
        return [part for part in sensor.parts if part in self._parts]

    def adopt(self, address: str) -> None:
        """Take a node for the patient's own."""
        self._own.add(address)

    def welcomes(self, address: str, sensor: Sensor, now_s: float) -> bool:
        """Whether a node may be used without asking. A stranger may not where the patient has nodes of that kind."""
        parts = self.parts_for(sensor)
        if not parts or address in self._own:
            return bool(parts)
        needed = [part for part in parts if part in self._wanted.mode.parts] or parts
        known = {part_of(site) for site in self.remembered.values()}
        return any(part not in known and now_s - self._placed_s.get(part, math.inf) < WELCOME_S for part in needed)

    def place(self, address: str, sensor: Sensor, written_site: str, now_s: float) -> None:
        """Give a node its site, if it has none and one is certain enough."""
        possible = sites_of(self.parts_for(sensor))
        if self.sites.get(address) in possible or not self.welcomes(address, sensor, now_s):
            return
        self._unplace(address)  # its board may have been given another sensor
        taken = {*self.sites.values(), *self._taken_elsewhere()}
        if self._chosen.get(address) in ("", *possible):
            choices = [self._chosen[address]]
        else:
            taken |= {site for other, site in self._chosen.items() if other != address}
            choices = [written_site] if written_site else self._evident_sites(sensor)
        if site := next((site for site in choices if site in possible and site not in taken), None):
            self.sites = {**self.sites, address: site}
            self._own.add(address)
            self._placed_s.setdefault(part_of(site), now_s)

    def assign(self, address: str, site: str) -> None:
        """Choose a node's site, or none with "". A node that is there already changes places with it.

        The choice takes effect when each of them is next offered to `place`.
        """
        former = self.sites.get(address, "")
        for other, other_site in self.sites.items():
            if other != address and other_site == site:
                self._chosen[other] = former
                self._unplace(other)
        self._own.add(address)
        self._chosen[address] = site
        self._unplace(address)

    def _unplace(self, address: str) -> None:
        self.sites = {other: site for other, site in self.sites.items() if other != address}

    def _evident_sites(self, sensor: Sensor) -> list[str]:
        parts, side = self.parts_for(sensor), self._wanted.side
        return [site_for(parts[0], side), site_for(parts[0], OTHER[side])] if len(parts) == 1 else []
