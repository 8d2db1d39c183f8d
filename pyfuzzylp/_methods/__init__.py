"""The mathematics: each method turns a model into crisp LPs, and their solutions into a table."""
