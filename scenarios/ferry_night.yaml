# The invented ferry at night, upright: 2,502 passengers and two thirds of the 190 crew are in their cabins.
format: 1
name: Ferry at night
layout: ../layouts/ferry.yaml
seed: 1
runs: 50
max_time: 5400
population:
  - {spaces: {tags: passenger}, response: imo_night}  # every berth is taken
  - {spaces: {tags: crew}, count: 127, group: imo_crew, response: imo_night}
  - {spaces: {kind: service}, count: 63, group: imo_crew, response: imo_day}  # on watch, and awake
