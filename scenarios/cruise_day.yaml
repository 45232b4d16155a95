# The invented cruise ship by day, upright: 7,680 passengers in the public rooms and on deck, and 2,320 crew.
format: 1
name: Cruise ship by day
layout: ../layouts/cruise_ship.yaml
seed: 1
runs: 50
max_time: 5400
population:
  - {spaces: {kind: public, deck: [d4, d5, d6, d15]}, count: 6180, response: imo_day}
  - {spaces: {kind: open, tags: passenger}, count: 1500, response: imo_day}  # the pools and the sun deck
  - {spaces: {kind: public}, count: 773, group: imo_crew, response: imo_day}
  - {spaces: {kind: cabin, tags: crew}, count: 774, group: imo_crew, response: imo_day}
  - {spaces: {kind: service}, count: 773, group: imo_crew, response: imo_day}
