"""The words of a text, and what is known of each apart from where it stands."""
