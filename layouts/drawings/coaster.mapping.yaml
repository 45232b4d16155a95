# How to read coaster.dxf, the general arrangement of an invented 40 m passenger vessel.
# Every key is in docs/import.md.
format: 1
units: mm

# What a drawing does not show, and the IMO analysis needs.
name: Coaster
type: passenger
crew: 6
waterline: 2.0
zones: {mvz1: [0, 40]}  # from x to x, in metres

# Usual names, such as BULKHEADS, DOORS and FURNITURE, need no entry.
layers:
  towers: TRUNKS

# Both decks are on one sheet. Windows and origins are in the drawing's millimetres; z is in metres.
decks:
  - {id: main, z: 3.0, height: 2.3, window: [-1000, -7000, 41000, 7000], origin: [0, 0]}
  - {id: upper, z: 5.8, height: 2.3, window: [-1000, 8000, 41000, 22000], origin: [0, 15000]}

# Kinds follow from the names in the rooms. These rules add the berths and the rafts' places.
spaces:
  - {named: Cabin*, capacity: 4}
  - {named: Crew cabin*, capacity: 3}
craft:
  - {named: Raft*, capacity: 50}
