"""Many runs of one scenario: the workers that make them, their storage, and their results."""
