"""What a column's values show about its unit, and about which variable it is."""
