"""Fit sweeps, heat runs and ageing logs with lmfit."""
