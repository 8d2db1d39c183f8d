"""The calls on which the port is compared with the original FuzzyLP, and R's answers to them."""
