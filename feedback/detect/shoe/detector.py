"""The shoe's detector: steps, with their landing and the calf's activity, from one shoe or two."""

from dataclasses import replace

from feedback.detect.base import TRACE_ROWS, Detector, Settings, Status
from feedback.detect.emg import Calf, CalfActivity
from feedback.detect.shoe.faults import FaultWatch
from feedback.detect.shoe.phases import Phases
from feedback.detect.shoe.stance import Stance
from feedback.detect.step import Step, Value
from feedback.samples import CONTACT, EMG, Samples, part_of, side_of

RUNGS = ("On tiptoe", "Calmer calf", "Heel touches", "Flat landing", "Heel first")
ON_TIPTOE, CALMER_CALF, HEEL_TOUCHES, FLAT_LANDING, HEEL_FIRST = map(float, range(len(RUNGS)))
RUNG_AT_LANDING = {"forefoot": ON_TIPTOE, "flat": FLAT_LANDING, "heel": HEEL_FIRST}
LATER = ("heel_down", "heel_load_pct", "heel_s", "stance_s")
CALF = ("emg_area", "emg_early", "emg_push_off", "emg_ratio", "emg_clipped")
DROPOUT = -1.0  # what insoles write in place of a reading that they lost


class _Shoe:
    """Turns one shoe's phases into the versions of its steps."""

    def __init__(self, site: str, settings: Settings) -> None:
        self.site = site
        self.phases = Phases()
        self.watch = FaultWatch()
        self.calf = Calf(str(settings["emg_kind"]))
        self.stepped = False
        self.emg_warning = ""
        self.rung: float | None = None
        self._step: Step | None = None
        self._held: tuple[float, float] | None = None
        self._read_s = 0.0
        self._emg_range = (float("inf"), float("-inf"))

    def push(self, time_s: float, toe: float, heel: float, emg: float | None, steps: list[Step]) -> None:
        """Take one sample, and add to `steps` what it reveals."""
        if emg is not None:
            self.calf.push(time_s, emg)
        if toe == DROPOUT or heel == DROPOUT:
            if self._held is None or time_s - self._read_s > ShoeDetector.max_gap_s:
                steps += self.restart()
                return
            toe, heel = (held if new == DROPOUT else new for new, held in zip((toe, heel), self._held, strict=True))
        else:
            self._read_s = time_s
        self._held = toe, heel

        phases = self.phases
        phase, stance = phases.phase, phases.stance
        self.watch.see(toe, heel)
        phases.push(time_s, toe, heel)
        if phases.phase == phase:
            if phase == "standing":
                self.watch.see_standing(time_s, toe, heel)
            elif stance and stance.heel_down and self._step and self._step.measures["landing"] == ON_TIPTOE:
                steps.append(self._revise(self._step, {"landing": HEEL_TOUCHES, "heel_down": "yes"}, final=False))
        elif phases.stance is not None:
            steps += self._landed(phases.stance, time_s)
        else:
            if stance is None and phases.phase == "swing":
                self.watch.left_standing(phases.levels.span, phases.lifted_from_heel)
            elif stance is not None and stance.off_s is not None:
                self.watch.lifted(stance, phases.levels.span)
            if stance is not None and self._step is not None:
                steps.append(self._revise(self._step, self._ending(self._step, stance), final=True))

    def restart(self) -> list[Step]:
        self.phases.restart()
        self.calf.restart()
        self._held = None
        if self._step is None:
            return []
        # The heel might yet have come down, so a step still on tiptoe is unknown, not a miss.
        unknown = self._step.measures["landing"] == ON_TIPTOE
        return [self._revise(self._step, {"landing": None} if unknown else {}, final=True)]

    def _landed(self, stance: Stance, now_s: float) -> list[Step]:
        if not stance.trusted:
            return []
        self.stepped = True
        self.watch.landed(stance, self.phases.levels.heel_wandered)
        strike = None if self.watch.fault else stance.strike
        self.rung = RUNG_AT_LANDING[strike] if strike else None
        measures: dict[str, Value] = {"landing": self.rung, "strike": strike, "swing_s": stance.swing_s}
        side = side_of(self.site)
        self._step = Step(stance.contact_s, now_s, side, side, measures | dict.fromkeys(LATER + CALF), final=False)
        return [self._step]

    def _revise(self, step: Step, measures: dict[str, Value], final: bool) -> Step:
        step = replace(step, measures={**step.measures, **measures}, final=final)
        self._step = None if final else step
        self.rung = step.number("landing")
        return step

    def _ending(self, step: Step, stance: Stance) -> dict[str, Value]:
        rung = step.number("landing")
        if rung is None or self.watch.fault:
            return {"landing": None} if rung == ON_TIPTOE else {}
        measures: dict[str, Value] = {
            "heel_down": "yes" if stance.heel_down else "no",
            "heel_load_pct": 100 * stance.heel_peak / max(stance.peak, stance.span),
        }
        if stance.off_s is None:
            return measures
        measures |= {"heel_s": stance.heel_time_s(), "stance_s": stance.off_s - stance.contact_s}
        if (calf := self.calf.measure(stance.contact_s, stance.off_s)) is not None:
            measures |= _calf_measures(calf)
            if calf.calmer and rung == ON_TIPTOE:
                measures["landing"] = CALMER_CALF
        self.emg_warning = "The EMG is clipping: turn its gain down." if calf and calf.clipped else ""
        return measures

    def shares(self, toe: float, heel: float, emg: float | None) -> tuple[float, float, float]:
        """Heel, toe and calf for display, each from 0 to 1."""
        calf = 0.0
        if emg is not None:
            low, high = self._emg_range = min(self._emg_range[0], emg), max(self._emg_range[1], emg)
            calf = (emg - low) / (high - low) if high > low else 0.0
        span, floor = self.phases.levels.span, self.phases.floor
        if floor is None or span <= 0:  # before the first step, show the sensors against each other
            span, floor = max(self.watch.greatest(), 1e-9), (0.0, 0.0)
        return min(max((heel - floor[1]) / span, 0.0), 1.0), min(max((toe - floor[0]) / span, 0.0), 1.0), calf


def _calf_measures(calf: CalfActivity) -> dict[str, Value]:
    values = (calf.area, calf.early, calf.push_off, calf.ratio, "yes" if calf.clipped else "no")
    return dict(zip(CALF, values, strict=True))


class ShoeDetector(Detector):
    """Gives each step at its landing, again if the heel comes down later, and finally when the stance is over.

    `live` holds `<site>.heel`, `.toe` and `.emg` from 0 to 1, `.landing` (the last step's rung) and `.fault`.
    `trace` follows the first shoe that was heard.
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._shoes: dict[str, _Shoe] = {}
        self.status = Status("learning", "Take a few steps.")

    def process(self, samples: Samples) -> list[Step]:
        if part_of(samples.site) != "shoe" or not samples.has(CONTACT):
            return []
        if samples.site not in self._shoes:
            self._shoes[samples.site] = _Shoe(samples.site, self.settings)
        shoe = self._shoes[samples.site]
        shoe.watch.checked = samples.site in str(self.settings["checked_shoes"]).split()
        traced = shoe is next(iter(self._shoes.values()))
        has_emg = samples.has(EMG)
        rows = samples.take(CONTACT + EMG if has_emg else CONTACT).tolist()
        steps: list[Step] = []
        first_shown = len(rows) - TRACE_ROWS
        for index, (time_s, row) in enumerate(zip(samples.time_s.tolist(), rows, strict=True)):
            emg = row[2] if has_emg else None
            shoe.push(time_s, row[0], row[1], emg, steps)
            if index >= first_shown:
                shares = shoe.shares(row[0], row[1], emg)
                if traced:
                    self.trace.append((time_s, *shares))
        self._show(shoe, shares, has_emg)
        return steps

    def restart(self, site: str) -> list[Step]:
        return self._shoes[site].restart() if site in self._shoes else []

    def _show(self, shoe: _Shoe, shares: tuple[float, float, float], has_emg: bool) -> None:
        own = {"heel": shares[0], "toe": shares[1], "emg": shares[2] if has_emg else None, "landing": shoe.rung}
        own["fault"] = float(shoe.watch.fault is not None)
        others = {key: value for key, value in self.live.items() if not key.startswith(f"{shoe.site}.")}
        self.live = others | {f"{shoe.site}.{key}": value for key, value in own.items() if value is not None}

        shoes = self._shoes.values()
        if faults := [_named(one.site, one.watch.fault) for one in shoes if one.watch.fault]:
            self.status = Status("blocked", " ".join(faults))
        elif any(one.stepped for one in shoes):
            self.status = Status(
                "ready", " ".join(_named(one.site, one.emg_warning) for one in shoes if one.emg_warning)
            )


def _named(site: str, message: str) -> str:
    side = side_of(site)
    return f"{side.capitalize()} shoe: {message[0].lower()}{message[1:]}" if side else message
