-- Spend each department's budget on its own requests, for the most benefit.
-- The option where gives each solve the rows of one department.

CREATE TABLE departments (name TEXT PRIMARY KEY, budget REAL NOT NULL);
INSERT INTO departments VALUES ('design', 5000), ('support', 2500);

CREATE TABLE requests (
    department TEXT NOT NULL REFERENCES departments,
    item       TEXT NOT NULL,
    price      REAL NOT NULL,
    benefit    INTEGER NOT NULL,
    wanted     INTEGER -- NULL for as many as the budget allows
);
INSERT INTO requests VALUES
    ('design',  'workstation', 2899.00, 95, 1),
    ('design',  'monitor',      649.50, 24, 4),
    ('design',  'pen tablet',   379.99, 11, 3),
    ('support', 'headset',      129.90,  6, 8),
    ('support', 'laptop',      1149.00, 41, 2),
    ('support', 'training day', 450.00, 15, NULL);

SELECT d.name AS department, s.name AS item, s.count, s.total_weight AS spent
FROM departments AS d
JOIN ukpb_solve('requests', d.budget, json_object(
    'name', 'item', 'weight', 'price', 'profit', 'benefit', 'max_count', 'wanted',
    'where', json_object('department', d.name))) AS s
ORDER BY d.name, item;

-- Output:
-- department  item          count   spent
-- ----------  ------------  -----  ------
-- design      monitor           3  1948.5
-- design      workstation       1    2899
-- support     headset           8  1039.2
-- support     training day      3    1350
