"""Readers of the effects whose options are files or other effects."""
