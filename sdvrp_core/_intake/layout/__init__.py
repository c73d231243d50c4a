"""Where a sheet's header lies and which table it holds, by its words or by the user's mapping."""
