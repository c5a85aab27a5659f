"""Each deciding condition of the safety rules, from both sides. Most need no database, and so are quick."""
