"""From the stored logs and decisions to drafts and releases."""
