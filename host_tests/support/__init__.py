"""Fixtures and reference data that the tests share."""
