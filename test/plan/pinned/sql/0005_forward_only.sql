INSERT INTO author VALUES (4) -- without a semicolon
