"""Decide what each pixel of a picture stands for."""
