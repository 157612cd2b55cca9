"""E-mail: the outbox, the transport and addresses."""
