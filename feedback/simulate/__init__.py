"""Simulated wearers, and stand-in devices that speak the real wire formats."""
