"""The page that explores a front, and the server behind it."""
