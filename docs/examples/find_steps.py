"""Print the steps in a pelvis recording: `python find_steps.py walk.csv`."""

import sys

import feedback

recording = feedback.read_recording(sys.argv[1], part="pelvis")
detector = feedback.new_detector("pelvis", recording.settings)
steps = feedback.latest(step for block in recording.blocks() for step in detector.feed(block))
for step in steps:
    print(f"{step.contact_s:.2f} s", step.leg, step.measures["peak_g"])
