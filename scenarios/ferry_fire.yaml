# The invented ferry at night, with a cabin on deck 7 on fire and its door left open.
# The conditions are invented too: no fire model produced them.
format: 1
name: Ferry at night, cabin fire
layout: ../layouts/ferry.yaml
seed: 1
runs: 50
max_time: 5400
population:
  - {spaces: {tags: passenger}, response: imo_night}  # every berth is taken
  - {spaces: {tags: crew}, count: 127, group: imo_crew, response: imo_night}
  - {spaces: {kind: service}, count: 63, group: imo_crew, response: imo_day}  # on watch, and awake
hazards:
  fire: {file: tables/ferry_fire.csv, after_end: hold}
# Fires of every size on a cruise ship, per ship-year (Risk-Based Ship Design). Few grow as this one does,
# so the PLL shows the method and overstates the risk.
frequency: 1.2e-2
