"""The list of methods, each with its `[[job]]` table."""

from provercal_host.register.plans import (
    lpg,
    reverse_transfer,
    transfer,
    weigh_tank,
    weighed_fills,
    weighing,
)
from provercal_host.register.tables.jobs import ListedJob

JOB_TABLES: dict[str, type[ListedJob]] = {
    "transfer": transfer.TransferJob,
    "lpg": lpg.LpgJob,
    "reverse-transfer": reverse_transfer.ReverseTransferJob,
    "weighing": weighing.DirectWeighingJob,
    "weighed-fills": weighed_fills.WeighedFillsJob,
    "weigh-tank": weigh_tank.WeighTankJob,
}
