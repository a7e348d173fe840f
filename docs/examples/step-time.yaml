format: 1
title: Quicker steps
mode: step-time
baseline_steps: 10
targets:
  affected: {direction: decrease, percent: 10}
phases:
  - {kind: baseline, seconds: 30}
  - {kind: training, seconds: 60}
