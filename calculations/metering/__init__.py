"""Ex post, from logs and totals to the claim. docs/claims.md lists the stages."""
