"""Laws as plain array functions, each with its units and source."""
