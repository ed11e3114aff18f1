"""The queue. The database is its record, and the database's clock times the leases.

A job may be calculated more than once, but stores exactly one outcome: every step after the claim is conditional on
the attempt number that the claim drew. Transactions take the run's row before its jobs', and a run has jobs for exactly
as long as it is open. All this holds for a package too, which has one job.
"""
