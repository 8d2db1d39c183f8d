"""Validation: a user's arguments become one model, once."""
