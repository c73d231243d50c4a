"""The Board: one screen on which the plan being driven is watched, changed and replanned."""
