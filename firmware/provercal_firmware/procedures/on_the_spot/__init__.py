"""Questionnaires that make an order on site, like one of the office's. None is journaled."""

from provercal_firmware.steps import Where

NEW_JOB = Where("New job")
UNLISTED = "The prover was not listed by the office; its details were typed on site."
