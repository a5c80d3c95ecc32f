"""From the traits of a cell's terms to a plan of its readings."""
