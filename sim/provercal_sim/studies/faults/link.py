"""Faults of the serial link during a sync. The next sync must finish the work."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from provercal_host.errors import Refusal
from provercal_sim.bench import Bench, BenchLine
from provercal_sim.studies.faults.context import Fault, FaultContext, FaultNotApplicable

_BYTES_OF_A_SYNC = 9000  # a little less than the smallest job's sync
_FRAME_END = b"\x7e"
# A digit of the year, the hour or the minute. With one of these changed, it is still a time.
_TIME_DIGITS = (rb'"time":"\d{3}(\d)', rb'"time":"[\d-]+T\d(\d)', rb'"time":"[\d-]+T\d\d:(\d)')
_CLOCK_SLACK_S = 30  # a request that is sent again carries a time that is some seconds old


class HostDied(BaseException):
    """The host's process was killed. This is a BaseException, so that no host code catches it."""


class NoisyLine(BenchLine):
    """A line that drops, doubles and corrupts bytes both ways, and adds ModemManager's probes."""

    spoiled = 0

    def send(self, data: bytes) -> None:
        super().send(self._spoil(data, 0.25))

    def receive(self) -> bytes:
        return self._spoil(super().receive(), 0.08)

    def _spoil(self, data: bytes, odds: float) -> bytes:
        random = self._bench.random
        if not data or random.random() > odds:
            return data
        self.spoiled += 1
        at = random.randrange(len(data))
        byte = data[at : at + 1]
        instead = random.choice((b"", byte * 2, random.randbytes(1), b"AT+GCAP\r\n" + byte))
        return data[:at] + instead + data[at + 1 :]


class BreakingLine(BenchLine):
    """A line that carries `carries` bytes, counting both ways, then calls `breaks` and fails."""

    def __init__(self, bench: Bench, carries: int, breaks: Callable[[], object]) -> None:
        super().__init__(bench)
        self.left = carries
        self._breaks = breaks

    def send(self, data: bytes) -> None:
        super().send(self._carried(data))

    def receive(self) -> bytes:
        if not self.left:
            self._breaks()
            raise Refusal("the port has gone")
        return self._carried(super().receive())

    def _carried(self, data: bytes) -> bytes:
        data = data[: self.left]
        self.left -= len(data)
        return data


class DigitChangingLine(BenchLine):
    """A line that changes one digit, once, in either direction: the first group of `pattern`.

    The message stays well formed. A pack has its digest and a record its signature, but nothing
    except the frame's checksum guards a message's own fields.
    """

    def __init__(self, bench: Bench, pattern: bytes) -> None:
        super().__init__(bench)
        self._pattern = pattern
        self._held = b""
        self.has_struck = False

    def send(self, data: bytes) -> None:
        super().send(self._changed(data))

    def receive(self) -> bytes:
        self._held += super().receive()
        if not (self.has_struck or self._held.endswith(_FRAME_END)):
            return b""  # the pattern may span the pieces in which a frame arrives
        data, self._held = self._held, b""
        return self._changed(data)

    def _changed(self, data: bytes) -> bytes:
        if self.has_struck or not (found := re.search(self._pattern, data)):
            return data
        self.has_struck = True
        changed = bytearray(data)
        changed[found.start(1)] ^= 0b10 if found[1] == b"1" else 0b01  # a zero may be refused
        return bytes(changed)


def _sync_with_a_changed_digit(context: FaultContext, pattern: bytes) -> None:
    line = DigitChangingLine(context.bench, pattern)
    context.office.sync(context.bench, line)
    if not line.has_struck:
        raise FaultNotApplicable


def _changed_time(context: FaultContext) -> None:
    """Corrupt the time that the office sends. A clock that accepted it would misdate the job."""
    bench = context.bench
    if not bench.board.rtc:
        raise FaultNotApplicable
    _sync_with_a_changed_digit(context, context.random.choice(_TIME_DIGITS))
    with bench.clock.driving_libraries():
        error = bench.board.rtc.read() - bench.office_time()
    context.findings.silent_wrong_results += abs(error.total_seconds()) > _CLOCK_SLACK_S


def _changed_record_number(context: FaultContext) -> None:
    """Corrupt a record's number. An office that accepted it would leave that record behind."""
    bench = context.bench
    bench.run_job()
    _sync_with_a_changed_digit(context, rb'"sequences":\[(\d)')
    archived = {record.sequence for record in context.office.records_of(bench)}
    context.findings.lost_observations += len(set(bench.controller.store.sequences) - archived)


def _noisy(context: FaultContext) -> None:
    context.bench.run_job()
    with suppress(Refusal):
        context.office.sync(context.bench, NoisyLine(context.bench))


def _broken(breaks: Callable[[Bench], object], context: FaultContext) -> None:
    """Break three syncs in a row, each at a random byte."""
    bench = context.bench
    bench.run_job()
    for _ in range(3):
        line = BreakingLine(
            bench, context.random.randrange(_BYTES_OF_A_SYNC), partial(breaks, bench)
        )
        with suppress(Refusal, HostDied):
            context.office.sync(bench, line)


def kill_host(bench: Bench) -> None:
    raise HostDied


_JOB = ("hand-held",)
FAULTS = {
    "noisy-link": Fault("Bytes are dropped, doubled and corrupted", _noisy, _JOB),
    "changed-time": Fault("One digit of the time changes on its way down", _changed_time, _JOB),
    "changed-record-number": Fault(
        "One digit of a record's number changes on its way up", _changed_record_number, _JOB
    ),
    "cable-pulled": Fault("The cable is pulled in a sync", partial(_broken, lambda _: None), _JOB),
    "host-dies": Fault("The host dies in a sync", partial(_broken, kill_host), _JOB),
    "controller-dies": Fault(
        "The controller dies in a sync", partial(_broken, lambda bench: bench.cut_power(5)), _JOB
    ),
}
