"""Issuing a project's runs as one signed PDF, and holding the stored runs against what was issued."""
