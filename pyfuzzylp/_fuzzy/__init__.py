"""Fuzzy numbers, arrays of them, and the conversion of users' values into corners."""
