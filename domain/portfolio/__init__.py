"""Many policies at once: their values, their total, its stresses and its simulation."""
