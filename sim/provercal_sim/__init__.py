"""The simulator, which runs the real firmware and drivers on simulated hardware.

From the bottom up: `world` is the physics, `devices` are the chips and instruments that sense it,
and `operator` is a scripted technician. `bench` joins these to the firmware. `studies`, `panel` and
the public `testing` module run jobs on a bench, and `commands` is the command line.

To simulate a new method, add a scenario of the same name to `bench/scenarios.py`. Give each new
screen a rule in `operator/`, and each new step an answer in `studies/coverage/step_answerer.py`.
"""
