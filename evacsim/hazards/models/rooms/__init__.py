"""What the models of smoke and of flooding share: both see a ship as rooms joined by openings."""
