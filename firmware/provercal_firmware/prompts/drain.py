"""The drain clock. It starts when the main flow stops, and records how long it really ran."""

import math
from typing import Literal

from provercal_core.schema.vessels import POUR_TIME_S, TIME_TOLERANCE_S
from provercal_firmware.answers import DrainAnswer
from provercal_firmware.peripherals import Peripherals, buzzer
from provercal_firmware.prompts.base import Prompt, Response
from provercal_firmware.screens import Screen
from provercal_firmware.steps import Drain
from provercal_hal.ports import Key

_BEEPS_AT_S = (10, 5, 4, 3, 2, 1)
_EARLY_KEY_S = 3.0  # a switch that stays wet for longer after the key is questioned
_HEAD_START_S = 5.0  # a valve may be opened this long before its screen shows
_SIGNAL_S = 5.0  # how long NOW shows, where no key need confirm the closing


class DrainPrompt(Prompt[Drain]):
    """Counts the drain time down, from the flow switch's signal or from the OK key."""

    def __init__(self, step: Drain, peripherals: Peripherals) -> None:
        super().__init__(step, peripherals)
        self._shown_at = self._listening_since = peripherals.now()
        self._began_at: float | None = None
        self._stopped_at: float | None = None
        self._started_by: Literal["key", "switch"] = "key"
        self._last_second: int | None = None
        self._wet_until = 0.0
        self._switch_fault = ""  # once there is one, only the key starts this clock

    @property
    def water_has_moved(self) -> bool:
        """True if the controller knows that it has. If this is False, only the crew can tell."""
        return self._began_at is not None or self._stopped_at is not None

    def tick(self) -> Response:
        self._follow_switch()
        if self._stopped_at is None:
            return None
        remaining = self._remaining()
        self._beep_each_second(max(math.ceil(remaining), 0), _BEEPS_AT_S)
        if self._ends_at_signal() and remaining < -_SIGNAL_S:
            return self.step.answer(
                self._times(self._stopped_at + self.step.seconds) | {"at_signal": True}
            )
        return None

    def press(self, key: Key) -> Response:
        now = self.peripherals.now()
        if self._awaits_start() and key is Key.OK:
            self._began_at = now
            return None
        if self._stopped_at is None and key is Key.OK:
            self._stopped_at, self._started_by = now, "key"
            return None
        if self._stopped_at is None or self._remaining() <= 0:
            return self.step.answer(self._times(now)) if key is Key.OK else super().press(key)
        if key is Key.NINE:
            return self.step.answer(self._times(now))
        if key is Key.BACK:
            self._stopped_at, self._listening_since = None, now
        else:  # nothing may cover a running clock
            self.peripherals.beeper.play(buzzer.REFUSED)
        return None

    def screen(self) -> Screen:
        step = self.step
        if self.water_has_moved:
            self.back_label = "Redo"
        if self._stopped_at is None:
            return self._before_the_clock()
        remaining = self._remaining()
        if remaining > 0:
            keys = (("BACK", "Still flowing"), ("9", "Closed early"))
            return Screen(
                step.where.text,
                step.waiting,
                keys,
                big=str(math.ceil(remaining)),
                unit="s",
                alert=self._switch_alert(),
            )
        late = f"{-remaining:.0f} s over the drain time" if remaining <= -2 else ""
        text = late or step.after_closing
        if step.needs_no_closing_key:
            text = f"{step.after_closing} No key is needed.".strip()
        return self._screen(("OK", "Done"), title=step.closing, big="NOW", text=text)

    def _awaits_start(self) -> bool:
        return self.step.keyed_start and self._began_at is None

    def _before_the_clock(self) -> Screen:
        if self._awaits_start():
            return self._screen(("OK", "Start"), text="Probes out. Press OK as you open its valve.")
        if self.peripherals.flow.flowing and not self._switch_fault:
            text = f"The clock starts by itself {self.step.flow_end}."
            return self._screen(("OK", "Flow stopped"), title="Water is flowing", text=text)
        text = f"{self.step.text} Press OK {self.step.flow_end}.".strip()
        alert = self._switch_fault and self._switch_fault + " Use OK."
        if self._listening_since > self._shown_at:  # the clock was called off
            text = f"Press OK {self.step.flow_end}. If that is long past, restart from the MENU."
        return self._screen(("OK", "Flow stopped"), text=text, alert=alert)

    def _follow_switch(self) -> None:
        flow, now = self.peripherals.flow, self.peripherals.now()
        if self._stopped_at is None and flow.chatters(now):
            self._switch_fault = "The flow switch chatters."
        elif flow.flowing and flow.began_at < self._shown_at - _HEAD_START_S:
            self._switch_fault = "The flow switch is stuck wet."
        if self._switch_fault:
            return
        if self._began_at is None and flow.flowing:
            self._began_at = flow.began_at
        if self._stopped_at is None:
            if not flow.flowing and flow.stopped_at > self._listening_since:
                self._stopped_at, self._started_by = flow.stopped_at, "switch"
        elif flow.flowing and self._started_by == "key":
            self._wet_until = now
        elif flow.flowing and self._remaining() > 0 and not flow.chatters(now):
            self._stopped_at = None  # it was a gap in the flow, not its end

    def _wet_after_key(self) -> float:
        """Return how long the switch stayed wet after the key, if that was long, or else 0.

        Either the key came too soon, or the switch sticks.
        """
        seconds = self._wet_until - (self._stopped_at or math.inf)
        return seconds if self._started_by == "key" and seconds > _EARLY_KEY_S else 0.0

    def _switch_alert(self) -> str:
        """Warn if the switch disagrees with the key. One that was never wet may not be fitted."""
        flow = self.peripherals.flow
        stayed_dry = not flow.flowing and -math.inf < flow.stopped_at < self._shown_at
        if self.step.passes_flow_switch and stayed_dry and not self._switch_fault:
            return "The flow switch stayed dry.\nNo drop made? Press BACK."
        return (
            "The switch is still wet.\nStill flowing? Press BACK." if self._wet_after_key() else ""
        )

    def _remaining(self) -> float:
        assert self._stopped_at is not None
        return self._stopped_at + self.step.seconds - self.peripherals.now()

    def _ends_at_signal(self) -> bool:
        step = self.step
        return step.needs_no_closing_key or (step.may_end_at_signal and self._started_by == "key")

    def _beep_each_second(self, remaining: int, beeps_at: tuple[int, ...]) -> None:
        if remaining != self._last_second:
            if remaining == 0:
                self.peripherals.beeper.play(buzzer.NOW)
            elif remaining in beeps_at or self._last_second is None:
                self.peripherals.beeper.play(buzzer.TICK)
            self._last_second = remaining

    def _times(self, closed_at: float) -> DrainAnswer:
        assert self._stopped_at is not None
        drain_s = round(closed_at - self._stopped_at, 1)
        times = DrainAnswer(drain_s=drain_s, started_by=self._started_by)
        if self._began_at is not None:
            times["total_s"] = round(closed_at - self._began_at, 1)
        if wet := self._wet_after_key():
            times["wet_s"] = round(wet, 1)
        return times


class PourPrompt(DrainPrompt):
    """Times the pour of a hand-held measure, and then its drain."""

    def tick(self) -> Response:
        if self._began_at is not None and self._stopped_at is None:
            left = POUR_TIME_S - (self.peripherals.now() - self._began_at)
            self._beep_each_second(max(math.ceil(left), 1), (20, 10, int(TIME_TOLERANCE_S)))
        return super().tick()

    def _before_the_clock(self) -> Screen:
        aim = f"{POUR_TIME_S - TIME_TOLERANCE_S:g} to {POUR_TIME_S + TIME_TOLERANCE_S:g} s"
        if self._began_at is None:
            text = f"{self.step.text} Press OK as you start, and take {aim}.".strip()
            return self._screen(("OK", "Start"), text=text)
        elapsed = f"{math.floor(self.peripherals.now() - self._began_at)}"
        return self._screen(
            ("OK", "Flow stopped"), title=f"Pour: {aim}", big=elapsed, unit="s", text=""
        )

    def _follow_switch(self) -> None:
        """A pour passes no switch."""

    def _times(self, closed_at: float) -> DrainAnswer:
        assert self._began_at is not None and self._stopped_at is not None
        return super()._times(closed_at) | {"pour_s": round(self._stopped_at - self._began_at, 1)}
