"""Travel on a road network: what its file says, the rules for using it, and the routing."""
