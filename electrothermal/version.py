"""Apart from the package's front door, so that the lowest floors can name the version."""

__version__ = "1.0.0"
