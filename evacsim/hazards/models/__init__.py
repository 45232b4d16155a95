"""The built-in models, which work out smoke and floodwater from the layout."""
