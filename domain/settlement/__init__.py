"""Life settlements: what a policy is worth to an investor who takes over its premiums."""
