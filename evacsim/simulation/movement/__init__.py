"""How people walk: the crowd as columns, the routes that each knows, and the compiled steps."""
