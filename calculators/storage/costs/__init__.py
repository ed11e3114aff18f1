"""What a scheme costs to build and to run, whatever the shape of its store."""
