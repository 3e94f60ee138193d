-- A sample to try ukpb on: cargo for a fleet, with the weight of one unit in
-- kilograms and the profit it earns. Any number of units may be shipped.
--
--     SELECT * FROM ukpb_solve('items', 1e15);
--
-- Copper earns the most per kilogram, yet loading it greedily and topping up
-- with the rest is not optimal.

CREATE TABLE items (
    id     INTEGER PRIMARY KEY,
    name   TEXT    NOT NULL UNIQUE,
    weight INTEGER NOT NULL CHECK (weight > 0),
    profit INTEGER NOT NULL CHECK (profit >= 0)
);

INSERT INTO items (id, name, weight, profit) VALUES
    (1, 'coffee sack',    69,  196),
    (2, 'olive oil drum', 208, 641),
    (3, 'copper coil',    347, 1090),
    (4, 'cotton bale',    227, 512),
    (5, 'wine barrel',    275, 858),
    (6, 'tea chest',      54,  139),
    (7, 'marble slab',    412, 1150),
    (8, 'paper roll',     630, 1310);
