"""One person with every role tries to make an agency look better than it is."""
