# The invented ferry by day, upright: 2,502 passengers in the public rooms, and 190 crew.
format: 1
name: Ferry by day
layout: ../layouts/ferry.yaml
seed: 1
runs: 50
max_time: 5400
population:
  - {spaces: {kind: public}, count: 2502, response: imo_day}
  - {spaces: {kind: public}, count: 63, group: imo_crew, response: imo_day}
  - {spaces: {tags: crew}, count: 64, group: imo_crew, response: imo_day}
  - {spaces: {kind: service}, count: 63, group: imo_crew, response: imo_day}
