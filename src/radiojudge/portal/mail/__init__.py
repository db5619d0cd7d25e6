"""The mail robot: it takes logs from a contest's mailbox, and answers their senders."""
