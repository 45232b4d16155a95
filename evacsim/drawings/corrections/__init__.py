"""The user's corrections to an import, kept in the mapping by position."""
