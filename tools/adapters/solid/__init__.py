"""A model as a solid, for CalculiX."""
