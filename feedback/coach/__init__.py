"""Steps in, cues out: profiles, phases, targets and schedules. No I/O during a walk, and no clock."""
