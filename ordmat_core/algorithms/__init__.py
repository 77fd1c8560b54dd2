"""From a problem to candidate points."""
