"""Prompts show steps to the crew. This module picks the prompt for each kind of step."""

from provercal_firmware import steps
from provercal_firmware.peripherals import Peripherals
from provercal_firmware.prompts.air import AirPrompt
from provercal_firmware.prompts.base import AnyPrompt
from provercal_firmware.prompts.choices import ChoosePrompt, ConfirmPrompt, SignPrompt
from provercal_firmware.prompts.drain import DrainPrompt, PourPrompt
from provercal_firmware.prompts.mass import WeighPrompt
from provercal_firmware.prompts.number import EnterPrompt
from provercal_firmware.prompts.pressure import HoldPrompt, PressurisePrompt, VentPrompt
from provercal_firmware.prompts.temperature import SettlePrompt
from provercal_firmware.prompts.text import TextPrompt

_PROMPTS: dict[type[steps.AnyStep], type[AnyPrompt]] = {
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


def prompt_for(step: steps.AnyStep, peripherals: Peripherals) -> AnyPrompt:
    if isinstance(step, steps.Drain) and step.pour:
        return PourPrompt(step, peripherals)
    return _PROMPTS[type(step)](step, peripherals)
