# Leaning less on a walker's arm rests.
format: 1
name: walker
title: Leaning less on the walker
mode: walker
baseline_steps: 10
targets:
  affected: {direction: decrease, percent: 20, adaptive: [10, 40]}
  other: {direction: decrease, percent: 20, adaptive: [10, 40]}
phases:
  - {kind: baseline, seconds: 60}
  - {kind: training, seconds: 180, label: Bout 1}
  - {kind: rest, seconds: 60}
  - {kind: training, seconds: 180, label: Bout 2}
  - {kind: rest, seconds: 60}
  - {kind: retention, seconds: 60}
