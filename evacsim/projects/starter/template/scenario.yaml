# An invented night on the ship of layout.yaml, which heels more and more. Every key is in docs/scenarios.md.
# Run it:  evacsim run scenario.yaml --out results
# Times are seconds from the casualty, and paths are relative to this file.
format: 1
name: My ship, heeling at night
layout: layout.yaml
seed: 1  # the same seed gives the same results
runs: 10  # each draws other people; more runs narrow the confidence intervals
max_time: 3600

population:
  - spaces: {kind: cabin, without_tags: crew}  # with no count, every berth is taken
    group: imo_passengers  # the mix of ages and walking speeds
    response: imo_night  # how long they take to set off
  - spaces: {tags: crew}
    count: 10
    group: imo_crew
    response: {uniform: [60, 180]}
  - spaces: [galley]
    count: 2
    group: imo_crew
    response: 30

hazards:  # `flood` and `fire` go here too
  attitude: {file: heel.csv}  # or .xlsx, or a steady {heel: 10}

# Who has not left when the ship capsizes is lost. s is the chance that it survives the first half hour.
capsize: {model: band, s: 0.9, sea: solas}
frequency: 1.0e-3  # such casualties in a ship-year, which gives the PLL and the F-N curve
