"""From a front to result files, terminal tables and pictures."""
