"""From the files that users save to tables."""
