"""The pages of accounts that no resource gives."""
