"""Lower bounds and proofs, by column generation and SCIP."""
