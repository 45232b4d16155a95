# An invented design sweep: the small ferry's corridor door against its heel. The keys are in docs/batches.md.
format: 1
name: Small ferry, corridor door and heel
scenarios: small_ferry.yaml  # relative to this file
runs: 10
grid:  # every combination: nine cases
  population.0.response: [30]  # one value fixes a setting: all set off together, and queue at the door
  hazards.attitude.heel: [0, 10, 18]
  layout.doors.corridor_door.width: [0.7, 0.9, 1.2]
