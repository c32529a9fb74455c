"""Fixtures for real firmware on the emulated Pico."""
