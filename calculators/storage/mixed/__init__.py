"""Spheres and hemispheres: fully mixed water, solved harmonic by harmonic."""
