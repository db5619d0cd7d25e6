"""Facts that hold in every contest."""
