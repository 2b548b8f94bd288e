from provercal_wire.pt100_curve import Curve

IEC_60751 = Curve(100.0, 3.9083e-3, -5.775e-7)


def next_reading(clock, poll, setting):
    """Polls at the controller's pace."""
    for _ in range(200):
        before = clock.time
        reading = poll(setting)
        assert clock.time - before < 0.03
        if reading:
            return reading
        clock.sleep(0.025)
    raise AssertionError("neither a reading nor a fault came")
