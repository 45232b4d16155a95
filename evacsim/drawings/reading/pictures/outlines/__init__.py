"""Turn the pixels between the walls into outlines with few corners."""
