// Power BI or Excel: Get Data > Blank Query > Advanced Editor, and paste this.
// If the server has a token, choose Basic, with any user name and the token as the password.
let
    // A scheduled refresh needs this address to be a constant.
    Response = Web.Contents(
        "http://127.0.0.1:4000/",
        [
            RelativePath = "tables/conformance.json",
            Query = [template = "Surface 3D Geometry", status = "FAIL"],
            Timeout = #duration(0, 0, 10, 0)
        ]
    ),
    // JSON keeps text as it is. In CSV, a storey named "-1 Basement" gains an apostrophe.
    Rows = Json.Document(Response),
    // The columns are named, so that the table has them even when nothing fails.
    Named = Table.FromRecords(
        Rows,
        {
            "model", "expressId", "globalId", "name", "ifcType", "storey", "template", "status",
            "reason", "message", "violationCount", "representations", "aspects"
        },
        MissingField.UseNull
    ),
    Typed = Table.TransformColumnTypes(
        Named,
        {
            {"model", type text},
            {"expressId", Int64.Type},
            {"globalId", type text},
            {"name", type text},
            {"ifcType", type text},
            {"storey", type text},
            {"reason", type text},
            {"message", type text},
            {"violationCount", Int64.Type}
        },
        "en-US"
    ),
    // A relationship takes one column, and GlobalIds repeat and differ only by letter case.
    Keyed = Table.AddColumn(Typed, "elementKey", each [model] & "#" & Text.From([expressId]), type text)
in
    Keyed
