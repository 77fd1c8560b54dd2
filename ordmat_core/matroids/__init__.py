"""What a matroid offers, and how the rest is derived from its oracle."""
