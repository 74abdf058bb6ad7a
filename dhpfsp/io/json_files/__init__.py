"""Instances and results as JSON, the one form that keeps everything."""
