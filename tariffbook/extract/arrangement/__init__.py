"""A page's body in reading order: what is set side by side comes one after the other."""
