format: 1
decks: [{id: main, z: 3}]
spaces:
  - {id: saloon, deck: main, rect: [0, 0, 6, 4], door: [[6, 1], [6, 2]]}
  - {id: station, deck: main, kind: assembly, rect: [6, 0, 10, 4]}
craft: [{id: boat, deck: main, line: [[7, 4], [9, 4]], capacity: 6, prepare_s: 5, clear_s: 5}]
