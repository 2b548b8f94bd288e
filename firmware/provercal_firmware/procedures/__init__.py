"""One file for each calibration method. Each gives its steps in the order of its source document.

To add a method, write a subclass of `Job` in a new file, and list it here.
"""

from provercal_firmware.procedures.job import Job
from provercal_firmware.procedures.lpg import LpgJob
from provercal_firmware.procedures.reverse_transfer import ReverseTransferJob
from provercal_firmware.procedures.transfer import TransferJob
from provercal_firmware.procedures.weigh_tank import WeighTankJob
from provercal_firmware.procedures.weighed_fills import WeighedFillsJob
from provercal_firmware.procedures.weighing import DirectWeighingJob
from provercal_wire import json_bytes
from provercal_wire.packs import Order

# By the sheet's method.
JOB_CLASSES: dict[str, type[Job]] = {
    "transfer": TransferJob,
    "lpg": LpgJob,
    "reverse-transfer": ReverseTransferJob,
    "weighing": DirectWeighingJob,
    "weighed-fills": WeighedFillsJob,
    "weigh-tank": WeighTankJob,
}


def job_class(order: Order) -> type[Job]:
    """Return the class that works an order. Raise KeyError if its method is unknown."""
    return JOB_CLASSES[json_bytes.take(order.sheet, "method", str)]
