"""Answers questions about behaviour by running real Spark."""
