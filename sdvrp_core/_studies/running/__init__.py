"""A study under way: its tasks, the machines that solve them, and resuming."""
