"""A second implementation of the methods, for reference values."""
