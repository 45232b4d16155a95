# The invented cruise ship at night, upright: 7,680 passengers and two thirds of the 2,320 crew are in their cabins.
format: 1
name: Cruise ship at night
layout: ../layouts/cruise_ship.yaml
seed: 1
runs: 50
max_time: 5400
population:
  - {spaces: {kind: cabin, tags: passenger}, response: imo_night}  # every berth is taken
  - {spaces: {kind: cabin, tags: crew}, count: 1547, group: imo_crew, response: imo_night}
  - {spaces: {kind: service}, count: 773, group: imo_crew, response: imo_day}  # on watch, and awake
