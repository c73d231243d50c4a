"""What a browser's user is working on. Nothing here draws."""
