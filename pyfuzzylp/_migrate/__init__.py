"""Running the original FuzzyLP beside the port. Only this package imports rpy2."""
