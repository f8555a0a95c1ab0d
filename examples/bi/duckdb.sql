-- Run with: duckdb < duckdb.sql
-- Parquet carries the types, and text exactly as the model has it.
CREATE TABLE elements AS
FROM read_parquet('http://127.0.0.1:4000/tables/elements.parquet?ifcType=IfcWall&property=NetSideArea:number');

CREATE TABLE conformance AS
FROM read_csv('http://127.0.0.1:4000/tables/conformance.csv?template=Surface%203D%20Geometry');

-- The wall area that fails on each storey, and how many of those walls have no area.
SELECT
    elements.storey,
    count(*) AS walls,
    sum(NetSideArea) AS squareMetres,
    count(*) - count(NetSideArea) AS withoutArea
FROM conformance
JOIN elements USING (model, expressId)
WHERE status = 'FAIL'
GROUP BY elements.storey
ORDER BY min(storeyElevation);
