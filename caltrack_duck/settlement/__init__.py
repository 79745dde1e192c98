"""The ledger of payments: the one thing in a database that a run cannot make again."""
