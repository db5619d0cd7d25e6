"""The static site: plain files that open from a folder or any host, and ask nothing of the network."""
