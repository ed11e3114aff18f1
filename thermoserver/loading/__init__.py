"""Making a whole project from its description: its library, its runs in order and, for an example, its package."""
