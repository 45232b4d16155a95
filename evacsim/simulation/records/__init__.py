"""What is written down during a run: queues, flows, egress times and trajectories."""
