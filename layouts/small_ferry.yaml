# An invented two-deck ferry with 60 berths, to learn the format from. Every key is in docs/layouts.md.
# Lengths are metres: x runs forward from the stern, y to port from the centreline, z up from the baseline.
format: 1
name: Small ferry
waterline: 2.0
hull: [[0, -5], [36, -5], [41, -3], [44, 0], [41, 3], [36, 5], [0, 5]]

decks:
  - {id: main, z: 3.0, height: 2.3, name: Cabins and lounge}
  - {id: boat, z: 5.8, height: 2.3, name: Boat deck}

spaces:
  # One entry makes twelve cabins, each with its door: six along the port side, and their mirror images.
  # They are called cabin_1_p to cabin_6_p and cabin_1_s to cabin_6_s.
  - id: cabin_<n>
    deck: main
    kind: cabin
    capacity: 5
    rect: [2, 0.6, 4.8, 5]  # x0, y0, x1, y1
    door: [[3, 0.6], [3.8, 0.6]]
    repeat: {count: 6, step: [2.8, 0]}
    mirror: true
  - {id: corridor, deck: main, kind: corridor, rect: [2, -0.6, 18.8, 0.6]}
  # A space may have any outline. This one wraps round the port side of the stair tower.
  - id: lobby
    deck: main
    kind: corridor
    polygon: [[18.8, -5], [21, -5], [21, 1.5], [26.4, 1.5], [26.4, 5], [18.8, 5]]
  - id: lounge
    deck: main
    kind: public
    capacity: 60
    rect: [26.4, -5, 36, 5]
    obstacles:  # tables, along both sides
      - {rect: [29, 2.2, 29.8, 5], repeat: {count: 3, step: [2.4, 0]}, mirror: true}
  - {id: station, deck: boat, kind: assembly, capacity: 80, rect: [12, -3, 21, 3]}
  - {id: embarkation, deck: boat, kind: open, rect: [8, 3, 25, 5], door: [[14, 3], [15.6, 3]], mirror: true}

# Spaces are walled all round, except where a door lies on an edge that two of them share.
doors:
  - {id: corridor_door, deck: main, line: [[18.8, -0.6], [18.8, 0.6]]}
  - {id: lounge_door, deck: main, line: [[26.4, 2.5], [26.4, 4]]}

# The tower stands on the left of its line: a landing on each deck, two flights and a half landing.
towers:
  - {id: stair, decks: [main, boat], line: [[21, 1.5], [21, -1.5]], length: 5.4,
     door: [[21, -0.7], [21, 0.7]]}

craft:
  - {id: boat, kind: lifeboat, deck: boat, line: [[16, 5], [17.5, 5]], capacity: 40, mirror: true}
