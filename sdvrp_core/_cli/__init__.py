"""The `sdvrp` command."""
