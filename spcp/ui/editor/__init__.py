"""Drawing and correcting sites, strata and areas."""
