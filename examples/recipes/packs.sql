-- Fulfil each order with whole packs: ship as few units as possible, and then
-- as few packs as possible. The cost of a pack is its own size.

CREATE TABLE packs (size INTEGER PRIMARY KEY);
INSERT INTO packs VALUES (250), (500), (1000), (2000), (5000);

CREATE TABLE orders (id INTEGER PRIMARY KEY, quantity INTEGER NOT NULL);
INSERT INTO orders (quantity) VALUES (1), (251), (501), (12001);

SELECT o.id AS "order", o.quantity, c.weight AS pack, c.count
FROM orders AS o
JOIN ukpb_cover('packs', o.quantity,
                '{"weight":"size", "cost":"size", "prefer":"fewest"}') AS c
ORDER BY o.id, pack DESC;

-- Output:
-- order  quantity  pack  count
-- -----  --------  ----  -----
--     1         1   250      1
--     2       251   500      1
--     3       501   500      1
--     3       501   250      1
--     4     12001  5000      2
--     4     12001  2000      1
--     4     12001   250      1
