"""Write layouts, reports and exported drawings."""
