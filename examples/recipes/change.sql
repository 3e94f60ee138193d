-- Pay each amount exactly from a till, in the fewest coins. Every amount sees
-- the full till. For 0.60, starting with the largest coin leads nowhere, and
-- 0.13 cannot be paid at all, so the LEFT JOIN leaves its row empty.

CREATE TABLE till (coin REAL PRIMARY KEY, held INTEGER NOT NULL);
INSERT INTO till VALUES (2, 1), (1, 4), (0.5, 3), (0.2, 5), (0.05, 1), (0.02, 3);

CREATE TABLE change (due REAL NOT NULL);
INSERT INTO change VALUES (0.13), (0.6), (4.76);

SELECT printf('%.2f', due) AS due, c.weight AS coin, c.count
FROM change
LEFT JOIN ukpb_cover('till', change.due, '{
    "weight": "coin", "cost": "coin", "max_count": "held",
    "exact": true, "prefer": "fewest", "infeasible": "empty"}') AS c
ORDER BY change.due, coin DESC;

-- Output:
-- due   coin  count
-- ----  ----  -----
-- 0.13
-- 0.60   0.2      3
-- 4.76     2      1
-- 4.76     1      2
-- 4.76   0.5      1
-- 4.76   0.2      1
-- 4.76  0.02      3
