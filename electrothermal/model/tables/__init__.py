"""The tables of a design file. The reference of keys is generated from their descriptions."""
