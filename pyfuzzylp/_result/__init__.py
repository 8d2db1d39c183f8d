"""What the solvers return, and how it is shown."""
