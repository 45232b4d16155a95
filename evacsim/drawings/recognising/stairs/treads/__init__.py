"""Recognise flights by their treads, on any layer."""
