"""The tools, each of which turns clicks on the plan into entries of the mapping."""
