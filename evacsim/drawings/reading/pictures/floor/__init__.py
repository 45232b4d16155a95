"""Divide traced floor into rooms, and find its doors and exits."""
