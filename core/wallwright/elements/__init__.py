"""What is measured of an element, once, for all that stands above this package."""
