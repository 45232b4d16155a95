"""Decide what each line of a drawing stands for."""
