"""Files to hand on."""
