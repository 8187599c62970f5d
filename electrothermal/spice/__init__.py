"""Netlists through PySpice, and ngspice as a child process."""
