"""The hooks that plugins implement, and the registry that collects their entries."""
