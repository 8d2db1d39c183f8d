"""Ranking functions, which turn fuzzy numbers into crisp ones."""
