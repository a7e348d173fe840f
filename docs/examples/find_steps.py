"""Print the steps in a pelvis recording: `python find_steps.py walk.csv`."""

import sys

import feedback

recording = feedback.read_recording(sys.argv[1], part="pelvis")
detector = feedback.new_detector("pelvis", recording.settings)
steps = feedback.latest(step for block in recording.blocks() for step in detector.feed(block))

for assumption in recording.assumptions:
    print(assumption)
for step in steps:
    if (peak_g := step.measures["peak_g"]) is not None:  # the first few steps only teach the detector
        print(f"{step.contact_s:6.2f} s  {peak_g:.2f} g  push-off: {step.leg or 'unknown'}")
