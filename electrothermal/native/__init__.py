"""Solve a network's heat flow without ngspice."""
