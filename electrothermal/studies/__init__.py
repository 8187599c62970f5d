"""Simulate, age, check, size and sample designs."""
