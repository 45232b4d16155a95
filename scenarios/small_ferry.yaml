# The invented small ferry, listing at night. Copy this file to start your own; the keys are in docs/scenarios.md.
format: 1
name: Small ferry, listing at night
layout: ../layouts/small_ferry.yaml  # relative to this file
seed: 1
runs: 20
population:
  - spaces: {kind: cabin}  # with no count, every berth is taken
    response: imo_night
  - spaces: [lounge]
    count: 6
    group: imo_crew
    response: {uniform: [30, 90]}
hazards:
  attitude: {heel: 10}
capsize: {model: band, s: 0.8, sea: solas}
frequency: 2.58e-3
