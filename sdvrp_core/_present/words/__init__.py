"""What is said about plans, the same on pages, in files and on the console."""
