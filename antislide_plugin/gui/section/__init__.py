"""The section view: the piles on the map in their ground, judged as they stand, and changes that are tried on them."""
