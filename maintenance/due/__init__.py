"""What is due and when, what was on time, and the lists and indexes of both."""
