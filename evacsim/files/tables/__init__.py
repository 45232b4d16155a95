"""Tables as spreadsheets and simulators save them, and as results store them."""
