"""A prompt for each kind of step."""

from typing import Any

from provercal_firmware import steps
from provercal_firmware.peripherals import Instruments
from provercal_firmware.prompts.air import AirPrompt
from provercal_firmware.prompts.base import Prompt
from provercal_firmware.prompts.choices import ChoosePrompt, ConfirmPrompt, SignPrompt
from provercal_firmware.prompts.drain import DrainPrompt, PourPrompt
from provercal_firmware.prompts.entry import EnterPrompt
from provercal_firmware.prompts.mass import WeighPrompt
from provercal_firmware.prompts.pressure import HoldPrompt, PressurisePrompt, VentPrompt
from provercal_firmware.prompts.temperature import SettlePrompt
from provercal_firmware.prompts.text import TextPrompt

_PROMPTS: dict[type[steps.Step], type[Prompt[Any]]] = {
    steps.Confirm: ConfirmPrompt,
    steps.Choose: ChoosePrompt,
    steps.Enter: EnterPrompt,
    steps.EnterText: TextPrompt,
    steps.Doubt: ChoosePrompt,
    steps.Sign: SignPrompt,
    steps.Settle: SettlePrompt,
    steps.ReadAir: AirPrompt,
    steps.Drain: DrainPrompt,
    steps.Pressurise: PressurisePrompt,
    steps.HoldPressure: HoldPrompt,
    steps.Weigh: WeighPrompt,
    steps.Vent: VentPrompt,
}


def prompt_for(step: steps.Step, instruments: Instruments) -> Prompt[Any]:
    if isinstance(step, steps.Drain) and step.pour:
        return PourPrompt(step, instruments)
    return _PROMPTS[type(step)](step, instruments)
