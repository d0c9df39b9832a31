"""From frames to scores, and the record that holds them."""
