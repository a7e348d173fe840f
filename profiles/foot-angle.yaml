# Landing with the toes higher. Healthy adults land at about 25 degrees.
format: 1
name: foot-angle
title: Foot angle at landing
mode: foot
targets:
  # A value, since a percentage of an angle near zero means nothing. It follows the person from 0 to 25 degrees.
  affected: {direction: increase, value: 12, adaptive: [0, 25]}
  other: {direction: "off"}
phases:
  - {kind: baseline, seconds: 60}
  - {kind: training, seconds: 180, label: Bout 1}
  - {kind: rest, seconds: 60}
  - {kind: training, seconds: 180, label: Bout 2}
  - {kind: rest, seconds: 60}
  - {kind: retention, seconds: 60}
