"""What offices call tables, columns and states, in five languages, and what such words mean."""
