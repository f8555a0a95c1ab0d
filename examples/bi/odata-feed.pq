// The same list through OData, where the types come from the server.
let
    Service = OData.Feed("http://127.0.0.1:4000/odata/", null, [Implementation = "2.0"]),
    Conformance = Service{[Name = "conformance", Signature = "table"]}[Data],
    // Power Query sends this step as $filter, so the server evaluates this template alone.
    Failing = Table.SelectRows(Conformance, each [template] = "Surface 3D Geometry" and [status] = "FAIL")
in
    Failing
