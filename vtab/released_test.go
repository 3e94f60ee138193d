package vtab_test

import (
	"path/filepath"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
)

// released makes a database as a user of 0.2.0 would, after that release's manual.
const released = `
	CREATE TABLE items (id INTEGER PRIMARY KEY, name TEXT, weight INTEGER, profit INTEGER);
	INSERT INTO items VALUES (1, 'coffee sack', 69, 196), (2, 'olive oil drum', 208, 641), (3, 'copper coil', 347, 1090),
		(4, 'cotton bale', 227, 512), (5, 'wine barrel', 275, 858), (6, 'tea chest', 54, 139);
	CREATE TABLE cargo (sku TEXT PRIMARY KEY, kg, m3, profit, max_count);
	INSERT INTO cargo VALUES ('tiles', 1150, 1.1, 410, 12), ('paint', 820, 1.6, 390, 10), ('doors', 430, 2.4, 300, NULL), ('insulation', 95, 3.2, 260, NULL);
	CREATE TABLE catalogue (sku, weight, price);
	INSERT INTO catalogue VALUES ('bolt', 50, 4.10), ('bolt', 200, 13.90), ('hinge', 2, 3.50), ('hinge', 10, 15.00);
	CREATE TABLE orders (id INTEGER PRIMARY KEY, sku, quantity, cost);
	CREATE TABLE picks (order_id, pack, count);
	CREATE TABLE invoices (id, customer, amount);
	INSERT INTO invoices VALUES ('A-101', 'Acme', 420.50), ('A-102', 'Acme', 310), ('A-103', 'Acme', 96.40), ('CN-7', 'Acme', -120.25), ('B-201', 'Bolt', 250);
	CREATE TABLE pieces (name, length, qty);
	INSERT INTO pieces VALUES ('rail', 2400, 4), ('post', 1100, 2);
	CREATE TABLE tools (name, weight, profit, stock);
	INSERT INTO tools VALUES ('saw', 3, 5, 9), ('axe', 4, 9, 1);
	CREATE TABLE spares (weight, profit, max_count, active);
	INSERT INTO spares VALUES (3, 5, 0, 1), (4, 9, 5, 0);
	CREATE TABLE quotes (weight, value, net_profit);
	INSERT INTO quotes VALUES (3, 5, 1);
	CREATE TABLE boards (length, pcs, material);
	INSERT INTO boards VALUES (6, 4, 'oak'), (3, 1, 'pine');

	CREATE VIEW best AS SELECT * FROM ukpb_solve('items', 1000);
	CREATE VIEW loads AS WITH trucks (payload) AS (VALUES (3500), (12000)) SELECT payload, objective FROM trucks JOIN ukpb_summary('items', payload);
	CREATE VIEW hidden AS SELECT source, demand, objective FROM (SELECT *, source, capacity AS demand FROM ukpb_summary WHERE source = 'items' AND capacity = 600 AND options IS NULL);
	CREATE VIEW outer_join AS SELECT objective FROM tools LEFT JOIN ukpb_summary('items', 25 * tools.weight) s WHERE s.options IS NULL;
	CREATE VIEW why AS SELECT * FROM ukpb_explain('items', 600) WHERE id IN (3, 4);
	CREATE VIEW truck AS SELECT sku, count FROM ukpb_solve('cargo', 24000, '{"weight":"kg", "at_most":{"m3":67}, "max_pieces":33}') s JOIN cargo ON cargo.rowid = s.id;
	CREATE VIEW promised AS SELECT *, CASE name WHEN 'cotton bale' THEN 10 END AS min_count FROM items;
	CREATE VIEW kept AS SELECT objective FROM ukpb_summary('promised', 24000);
	CREATE VIEW light AS WITH few AS (SELECT * FROM items WHERE weight < 250) SELECT name, count
		FROM ukpb_solve((SELECT json_group_array(json_object('name', name, 'weight', weight, 'profit', profit)) FROM few), 1000);
	CREATE VIEW paid AS SELECT * FROM ukpb_match('invoices', 610.25, '{"where":{"customer":"Acme"}}');
	CREATE VIEW runner_up AS SELECT * FROM ukpb_top('items', 1000, '{"top":2}') WHERE rank = 2;
	CREATE VIEW steps AS SELECT * FROM ukpb_curve('items', 70);
	CREATE VIEW regular AS SELECT * FROM ukpb_period('catalogue', '{"where":{"sku":"hinge"}, "profit":"price"}');
	CREATE VIEW sawn AS SELECT * FROM ukpb_cut('pieces', 6000, '{"kerf":3}');
	CREATE TRIGGER fill AFTER INSERT ON orders BEGIN
		INSERT INTO picks SELECT NEW.id, weight, count FROM ukpb_cover('catalogue', NEW.quantity, json_object('where', json_object('sku', NEW.sku)));
		UPDATE orders SET cost = (SELECT objective FROM ukpb_summary('catalogue', NEW.quantity,
			json_object('goal', 'cover', 'where', json_object('sku', NEW.sku)))) WHERE id = NEW.id;
	END;

	CREATE VIEW unnumbered AS SELECT weight, profit FROM items WHERE id > 4;
	CREATE VIEW by_position AS SELECT id FROM ukpb_solve('unnumbered', 60);
	CREATE VIEW past_stock AS SELECT objective FROM ukpb_summary('tools', 12);
	CREATE VIEW each_once AS SELECT objective FROM ukpb_summary('spares', 7, '{"max_count":1}');
	CREATE VIEW stand_in AS SELECT objective FROM ukpb_summary('quotes', 3);
	CREATE VIEW two_woods AS SELECT objective FROM ukpb_cut('boards', 10) LIMIT 1;
	CREATE VIEW with_options AS SELECT objective, options FROM ukpb_summary('items', 100);
	CREATE VIEW shadowed AS WITH items AS (SELECT 1) SELECT objective FROM ukpb_summary('items', 100);
	CREATE VIEW misspelt AS SELECT objective FROM ukpb_summary('items', 100, '{"where":{"name":"Tea chest"}}');`

// Each answer is the one that 0.2.0 gave.
var releasedAnswers = []struct{ statement, answer string }{
	{"SELECT * FROM best", "3|copper coil|347|1090|2|694|2180\n5|wine barrel|275|858|1|275|858"},
	{"SELECT * FROM loads", "3500|10900\n12000|37650"},
	{"SELECT * FROM hidden", "items|600|1777"},
	{"SELECT * FROM outer_join", "196\n196"},
	{"SELECT * FROM why", "3|copper coil|347|1090|0|N1||17\n4|cotton bale|227|512|0|N2|2|175"},
	{"SELECT * FROM truck", "tiles|11\npaint|10\ndoors|6\ninsulation|6"},
	{"SELECT * FROM kept", "73341"},
	{"SELECT * FROM light", "olive oil drum|4\ntea chest|3"},
	{"SELECT * FROM paid", "1|0|0|A-101||420.5|1\n1|0|0|A-102||310|1\n1|0|0|CN-7||-120.25|1"},
	{"SELECT * FROM runner_up", "2|3017|0|1|coffee sack|69|196|1\n2|3017|0|2|olive oil drum|208|641|1\n2|3017|0|3|copper coil|347|1090|2"},
	{"SELECT * FROM steps", "0|0|0|[]\n54|139|1|[{\"id\":6,\"count\":1}]\n69|196|1|[{\"id\":1,\"count\":1}]"},
	{"SELECT * FROM regular", "0|2|3.5|2|"},
	{"SELECT * FROM sawn", "1|2|6000|100|1|rail|2400|2|optimal|2|2\n1|2|6000|100|2|post|1100|1|optimal|2|2"},
	{"INSERT INTO orders (sku, quantity) VALUES ('bolt', 420), ('hinge', 19); SELECT * FROM picked", "1|50|1\n1|200|2\n2|10|2"},
	{"SELECT cost FROM orders", "31.9\n30"},
}

// These views meet a change in the changelog. Its upgrade step brings back the answer.
var releasedBreaks = []struct{ view, answer, complaint, upgraded string }{
	{"past_stock", "27", "stock is 1", `SELECT objective FROM ukpb_summary('tools', 12, '{"ignore":"stock"}')`},
	{"each_once", "14", "active is 0", `SELECT objective FROM ukpb_summary('spares', 7, '{"max_count":1, "ignore":["max_count", "active"]}')`},
	{"stand_in", "5", "could both be the profit", `SELECT objective FROM ukpb_summary('quotes', 3, '{"profit":"value"}')`},
	{"two_woods", "1", "in one bar", `SELECT objective FROM ukpb_cut('boards', 10, '{"quantity":1, "ignore":"material"}') LIMIT 1`},
	{"with_options", "196|", "put them in the call's brackets", "SELECT objective, options FROM ukpb_summary('items', 100, NULL)"},
	{"shadowed", "196", "items is a CTE", "WITH items AS (SELECT 1) SELECT objective FROM ukpb_summary('main.items', 100)"},
}

func TestDatabaseOfTheLastRelease(t *testing.T) {
	hosttest.Each(t, func(t *testing.T, host hosttest.Host) {
		path := filepath.ToSlash(filepath.Join(t.TempDir(), "released.db"))
		host.Open(t, path).Must(t, "PRAGMA synchronous = OFF;"+released)
		session := host.Open(t, path)
		// To rename a table, SQLite must resolve every view and trigger.
		expect(t, session, "PRAGMA synchronous = OFF; PRAGMA trusted_schema = ON; ALTER TABLE picks RENAME TO picked; VACUUM; PRAGMA integrity_check", "ok")
		for _, c := range releasedAnswers {
			expect(t, session, c.statement, c.answer)
		}
		for _, c := range releasedBreaks {
			expectError(t, session, "SELECT * FROM "+c.view, c.complaint)
			expect(t, session, c.upgraded, c.answer)
		}
		expectError(t, session, "SELECT * FROM misspelt", `some have "tea chest"`) // it took nothing
		expect(t, session, "SELECT * FROM by_position", "row 2")
		expect(t, session, "DROP VIEW unnumbered; CREATE VIEW unnumbered AS SELECT row_number() OVER () AS id, weight, profit FROM items WHERE id > 4; SELECT * FROM by_position", "2")
	})
}
