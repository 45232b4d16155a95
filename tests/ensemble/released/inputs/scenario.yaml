format: 1
name: launch
runs: 2
layout: layout.yaml
procedure: {abandon_at: 20.0}
population:
- spaces:
    id: [saloon]
  count: 5
  response:
    uniform: [0.0, 5.0]
hazards:
  attitude: {heel: 5.0}
capsize: {model: band, s: 0.8}
frequency: 0.001
seed: 1
max_time: 3600.0
