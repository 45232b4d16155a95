# An invented coastal ship with 32 passenger berths. Change it into yours; every key is in docs/layouts.md.
# After each change, look at it:  evacsim check layout.yaml --draw decks.png
# Lengths are metres: x runs forward, y to port from the centreline, z up from the baseline.
format: 1
name: My ship
type: passenger  # or ro_ro_passenger. The IMO analysis needs the type, the crew and the zones
crew: 12
waterline: 2.0

decks:
  - {id: main, z: 3.0, height: 2.3}  # z is the floor, and height the clear height above it
  - {id: boat, z: 5.8, height: 2.3}

# A space is walled all round, except at its doors. A rect is [x0, y0, x1, y1]; a polygon takes any outline.
spaces:
  # Eight cabins from one entry: four in a row to port, and their mirror images to starboard.
  # Their ids are cabin_1_p to cabin_4_p and cabin_1_s to cabin_4_s.
  - id: cabin_<n>
    deck: main
    kind: cabin
    zone: mvz1  # the main vertical zone
    capacity: 4  # berths
    rect: [4, 0.75, 7, 5]
    door: [[5, 0.75], [5.8, 0.75]]  # the two ends of a line on its edge
    repeat: {count: 4, step: [3, 0]}
    mirror: true
  - {id: crew_cabin, deck: main, kind: cabin, zone: mvz1, capacity: 6, tags: [crew],
     rect: [0, 0.75, 4, 5], door: [[2, 0.75], [2.8, 0.75]], mirror: true}
  - {id: corridor, deck: main, kind: corridor, zone: mvz1, rect: [0, -0.75, 16, 0.75]}
  - id: lobby
    deck: main
    kind: corridor
    zone: mvz1
    polygon: [[16, -1.5], [19, -1.5], [19, 1.5], [24.4, 1.5], [24.4, 5], [16, 5]]
  - {id: galley, deck: main, kind: service, zone: mvz1, rect: [16, -5, 24.4, -1.5],
     door: [[17, -1.5], [18, -1.5]]}
  - id: lounge
    deck: main
    kind: public
    zone: mvz1
    capacity: 44  # seats
    rect: [24.4, -5, 33, 5]
    obstacles:
      - {rect: [28, -1.5, 29, 1.5]}  # the bar
  # People muster in a space of the kind `assembly`, and go from there to the craft.
  - {id: station, deck: boat, kind: assembly, zone: mvz1, capacity: 60, rect: [0, -5, 19, 5]}

# A door lies on an edge that two spaces share. With `kind: exit`, it leads off the ship.
doors:
  - {id: corridor_door, deck: main, line: [[16, -0.75], [16, 0.75]]}
  - {id: lounge_door, deck: main, line: [[24.4, 2.5], [24.4, 4]]}

# A stair tower stands on the left of its line, with a landing on each deck and two flights between them.
# There are two, since the IMO analysis takes one away.
towers:
  - {id: aft_stair, decks: [main, boat], zone: mvz1, line: [[0, -1.5], [0, 1.5]], length: 5.4,
     door: [[0, -0.7], [0, 0.7]]}
  - {id: main_stair, decks: [main, boat], zone: mvz1, line: [[19, 1.5], [19, -1.5]], length: 5.4,
     door: [[19, -0.7], [19, 0.7]]}

# A craft is boarded across a line on the edge of a space.
craft:
  - {id: boat, kind: lifeboat, deck: boat, line: [[13, 5], [14.5, 5]], capacity: 30, mirror: true}
