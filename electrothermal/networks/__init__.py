"""Turn a design into a network that either solver can run."""
