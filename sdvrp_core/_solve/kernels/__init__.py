"""The compiled inner loops. They allocate nothing: callers pass every array."""
