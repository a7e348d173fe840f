"""Gait Feedback: real-time biofeedback for people relearning to walk."""
