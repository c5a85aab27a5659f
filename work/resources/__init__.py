"""The pages and API of work orders, alerts and the week."""
