-- FORWARD
INSERT INTO venue (name, city) VALUES ('The Old Granary', 'Bristol'), ('Lantern Hall', 'Leeds');

INSERT INTO seat (venue_id, number)
SELECT venue.id, number FROM venue, generate_series(1, 40) AS number;

INSERT INTO genre (name) VALUES ('Jazz'), ('Folk'), ('Chamber music');

INSERT INTO customer (email, name, phone)
SELECT format('guest%s@example.com', n), format('Guest %s', n),
       CASE WHEN n % 4 <> 0 THEN format('07700 900%s', 100 + n) END
FROM generate_series(1, 48) AS n;

-- BACKWARD
DELETE FROM customer WHERE email LIKE 'guest%@example.com';
DELETE FROM genre WHERE name IN ('Jazz', 'Folk', 'Chamber music');
DELETE FROM seat USING venue
WHERE venue.id = seat.venue_id AND venue.name IN ('The Old Granary', 'Lantern Hall');
DELETE FROM venue WHERE name IN ('The Old Granary', 'Lantern Hall');
