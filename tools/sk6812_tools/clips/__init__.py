"""Clips: sequences and pictures, converted to the one format that a board plays."""
