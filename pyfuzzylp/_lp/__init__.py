"""Crisp linear programs and the engines that solve them. Nothing here knows of fuzzy numbers."""
