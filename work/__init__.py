"""Work orders, alerts, protection, the watch after a change, and the crews' week."""
