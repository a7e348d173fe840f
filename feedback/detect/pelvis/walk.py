"""One unbroken run of samples, on its way through frames, gravity and the network to steps."""

from collections import deque

import numpy as np

from feedback.detect.pelvis.contacts import Contact, ContactFinder, younger_than
from feedback.detect.pelvis.features import Features
from feedback.detect.pelvis.frames import FRAME_S, SLOT_S, SLOTS, Framer
from feedback.detect.pelvis.gravity import Gravity
from feedback.detect.pelvis.lean import LeanWatcher
from feedback.detect.pelvis.mounting import AXES, MOUNTINGS, MountingFinder
from feedback.detect.pelvis.network import Network, Weights
from feedback.detect.pelvis.push_off import PushOffMeter
from feedback.detect.step import Step, Value
from feedback.samples import OTHER, Array

ROUND_FRAMES = 200  # the mountings on trial change only this often, so that a whole round can be worked at once
STILL_G = 0.03  # with less movement than this nobody is walking; the weakest gait that we have seen has thrice as much
GRAVITY_LIMITS_G = (0.6, 1.5)
ZERO_FRAMES = 12


class Walk:
    def __init__(
        self, start_s: float, mounting: MountingFinder, weights: Weights, trace: deque[tuple[float, ...]]
    ) -> None:
        self.gravity_g = 1.0  # as the sensor reads it
        self._start_s, self._mounting, self._trace = start_s, mounting, trace
        self._framer = Framer(start_s, channels=6)
        self._gravity = Gravity()
        self._features = Features()
        self._network = Network(weights)
        self._contacts = ContactFinder()
        self._meter = PushOffMeter()
        self._lean = LeanWatcher()
        self._streams: list[str] = []  # the candidate mountings that the network is running on
        self._forwards = self._ups = np.empty((0, 3))
        self._frames = 0
        self._recent_g = np.empty((0, SLOTS, 3))

    def push(self, time_s: Array, values: Array) -> list[Step]:
        """Take rows of acceleration in g and rate of turn in degrees a second."""
        frames, seen_s = self._framer.push(time_s, values)
        steps: list[Step] = []
        while len(frames):
            if self._frames % ROUND_FRAMES == 0:
                self._start_round()
            count = ROUND_FRAMES - self._frames % ROUND_FRAMES
            steps += self._work(frames[:count, :, :3], frames[:count, :, 3:], seen_s[:count].tolist())
            frames, seen_s = frames[count:], seen_s[count:]
        return steps

    def zero(self) -> None:
        if len(self._recent_g):
            self._gravity.settle(self._recent_g.mean(axis=(0, 1)))

    def _start_round(self) -> None:
        wanted = self._mounting.worth_trying()
        if wanted != self._streams:
            self._network.keep([self._streams.index(name) if name in self._streams else None for name in wanted])
            self._streams = wanted
            self._forwards = np.array([AXES[name[:2]] for name in wanted])
            if not self._mounting.has_gravity:
                self._ups = np.array([AXES[MOUNTINGS[name][1]] for name in wanted])

    def _work(self, acc_g: Array, gyr_dps: Array, seen_s: list[float]) -> list[Step]:
        mounting = self._mounting
        self._recent_g = np.concatenate([self._recent_g, acc_g])[-ZERO_FRAMES:]
        if mounting.has_gravity:
            free_g, up, gravity_g = self._gravity.push(acc_g, gyr_dps)
            levelled = self._features.push(free_g, gyr_dps, up[:, None], self._forwards)
        else:
            free_g, up, gravity_g = self._gravity.without_offset(acc_g), np.zeros_like(acc_g), np.ones(len(acc_g))
            levelled = self._features.push(free_g, gyr_dps, self._ups[None, :, None].repeat(SLOTS, 2), self._forwards)
        self._meter.push(free_g, up)
        logits, odds = self._network.push(levelled.inputs)
        chances, fittest = younger_than(logits), odds.argmax(axis=1).tolist()

        steps = []
        stream = self._chosen_stream()
        for frame, (size_g, self.gravity_g) in enumerate(
            zip(levelled.size_g.tolist(), gravity_g.tolist(), strict=True)
        ):
            self._frames += 1
            if mounting.wants_lean and mounting.upright is not None:
                leant = self._lean.watch(acc_g[frame].mean(axis=0), mounting.upright)
                if leant is not None:
                    mounting.take_lean(leant)
                    stream = self._chosen_stream()
            if size_g < STILL_G or not GRAVITY_LIMITS_G[0] < self.gravity_g < GRAVITY_LIMITS_G[1]:
                continue
            now_s = self._frames * FRAME_S
            contact_s = self._contacts.look(now_s, chances, frame, fittest[frame] if stream is None else stream)
            if contact_s is not None:
                holds = mounting.weigh_step(dict(zip(self._streams, odds[frame].tolist(), strict=True)), up[frame, -1])
                stream = self._chosen_stream()
                by_side = chances[frame, stream] if holds else None
                steps.append(self._step(self._contacts.accept(contact_s, now_s, by_side), seen_s[frame], holds))
        self._draw(levelled.free_g[:, stream if stream is not None else self._level_stream(up[-1, -1])])
        return steps

    def _chosen_stream(self) -> int | None:
        chosen = self._mounting.chosen
        return self._streams.index(chosen) if chosen in self._streams else None

    def _level_stream(self, up: Array) -> int:
        """Something to draw until forward is known."""
        return int((np.abs(self._forwards @ up) < 0.7).argmax())

    def _step(self, contact: Contact, reported_s: float, forward_known: bool) -> Step:
        self._meter.add_contact(contact.time_s)
        measures: dict[str, Value] = {"peak_g": None, "speed_gained_mps": None}
        if forward_known:
            forward = self._forwards[self._chosen_stream()]
            measures["peak_g"], measures["speed_gained_mps"] = self._meter.measure(forward, self._frames * FRAME_S)
        side = contact.side
        return Step(self._start_s + contact.time_s, reported_s, side, OTHER[side] if side else None, measures)

    def _draw(self, level_g: Array) -> None:
        forward_g, left_g, _ = level_g.reshape(-1, 3).T.tolist()
        slots = range(self._frames * SLOTS - len(forward_g), self._frames * SLOTS)
        self._trace.extend(
            zip([self._start_s + (slot + 0.5) * SLOT_S for slot in slots], forward_g, left_g, strict=True)
        )
